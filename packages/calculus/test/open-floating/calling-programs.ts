import fc from "fast-check";
import { parse } from "../../src/language/parse.js";
import { print } from "../../src/language/print.js";
import type { Program } from "../../src/language/syntax.js";

type Below = (bound: number) => number;

const OPERATIONS = ["a", "b", "c"];

const PRELUDE = `${OPERATIONS.map((name) => `effect ${name} : int -> int`).join("\n")}
let twice = fun f -> fun x -> f (f x) in
let id = fun x -> x in
let total = fun x -> x + 1 in`;

function handler(below: Below, operation: string, inner: () => string): string {
  const body = ["k (x + 1)", "k (x + 1)", "x", "k x - k 1", `k (${inner()})`][below(5)];
  return `with handler { ${operation}(x; k) -> ${body} } handle`;
}

function write(below: Below, size: number, functions: readonly string[]): string {
  const pick = (options: readonly string[]): string => options[below(options.length)];
  if (size <= 0) return pick(["x", "1", "2"]);
  const share = below(size);
  const left = (): string => write(below, share, functions);
  const right = (): string => write(below, size - 1 - share, functions);
  const rest = (): string => write(below, size - 1, functions);
  const f = pick(functions);
  const rules = [
    () => `${f} ${rest()}`,
    () => `${f} ${rest()}`,
    () => `${f} ${left()} - ${pick(functions)} ${right()}`,
    () => `${pick(OPERATIONS)} ${rest()}`,
    () => `let x = ${left()} in ${right()}`,
    () => `if ${left()} < 2 then ${right()} else ${f} x`,
    () => `(let x = ${left()} in ${f}) ${right()}`,
    () => `(if x < 2 then ${f} else ${pick(functions)}) ${rest()}`,
    () => `${pick(["twice", "id"])} ${f} ${rest()}`,
    () => `fst (${f}, ${left()}) ${right()}`,
    () =>
      `let g${size} = fun x -> ${left()} in ${write(below, size - 1 - share, [...functions, `g${size}`])}`,
    () =>
      `(fun g -> g ${left()} + (${handler(below, pick(OPERATIONS), () => "x")} g ${right()})) ${f}`,
    () => `${handler(below, pick(OPERATIONS), () => `${f} x`)} ${rest()}`,
  ];
  return `(${rules[below(rules.length)]()})`;
}

/** Programs that mostly call functions of differing effects, so that there is much to float. */
export const callingPrograms: fc.Arbitrary<Program> = fc
  .array(fc.noBias(fc.nat(9_999)), { minLength: 100, maxLength: 100 })
  .map((choices) => {
    let next = 0;
    const below: Below = (bound) => choices[next++ % choices.length] % bound;
    const definitions = OPERATIONS.map((name) => `let ${name}1 = fun x -> ${name} x in`);
    const functions = ["total", "total", ...OPERATIONS.map((name) => `${name}1`)];
    const handlers = OPERATIONS.map((name) => handler(below, name, () => "total x"));
    const body = write(below, 2 + below(4), functions);
    const program = parse([PRELUDE, ...definitions, "let x = 0 in", ...handlers, body].join("\n"));
    return Object.defineProperty(program, fc.toStringMethod, { value: () => print(program) });
  });
