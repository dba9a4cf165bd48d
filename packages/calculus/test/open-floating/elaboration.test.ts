import { describe, expect, it } from "vitest";
import { MAX_NESTING } from "../../src/language/limits.js";
import { parse } from "../../src/language/parse.js";
import { openFloatingMachines, openFloatingTranslations } from "../../src/open-floating/systems.js";
import { readExample } from "../trail/read-example.js";
import { outcome } from "../trail/trail-machines.js";

const ASK = "effect ask : unit -> int\n";
const ANSWER = "with handler { ask(_; k) -> k 1 } handle";

/** A value whose type is 192 deep, which is near the limit. */
const DEEP_PAIR = `let f = fun x -> (((x, 1), 1), 1) in ${"let f = fun x -> f (f x) in ".repeat(6)} f 1`;

function translate(name: string, text: string): string {
  const translation = openFloatingTranslations.find((candidate) => candidate.name === name);
  return translation?.translate(parse(text)).replace(/\s+/g, " ") ?? "";
}

describe("the thesis's programs", () => {
  const twoCalls = readExample("open-floating", "two-calls");

  it.each([
    ["f-polymorphic", "let y = f[int, <choose>] x in f[int, <choose>] y"],
    [
      "f-open",
      "let y = open[<raise>, <choose, raise>](f[int]) x in open[<raise>, <choose, raise>](f[int]) y",
    ],
    ["floated", "in under[<raise>, <choose, raise>]( let y = f[int] x in f[int] y)"],
    ["erased", "let x = perform choose (20, 30) in let y = f x in f y"],
  ])("of section 3.3.3 come from one source by %s", (name, expected) => {
    expect(translate(name, twoCalls)).toContain(expected);
  });

  it("of section 4.1 have two opens before floating, and one under after it", () => {
    const calc = readExample("open-floating", "calc");
    expect(translate("f-open", calc)).toContain(
      "open[<>, <set>](calc) (open[<>, <set>](calc) 3) in",
    );
    expect(translate("floated", calc)).toContain("let x = under[<>, <set>](calc (calc 3)) in");
  });

  it("of section 3.3.3 have no type with the clause for raise as printed", () => {
    const printed = twoCalls.replace("raise(x; k) -> 0", "raise(x; k) -> x");
    expect(() => translate("f-open", printed)).toThrow(/int does not fit unit/);
  });
});

describe("elaboration", () => {
  it("makes one effect of operations that are always handled together", () => {
    const text = translate("f-open", readExample("open-floating", "hash"));
    expect(text).toContain("effect get+set { get : unit -> int, set : int -> unit }");
  });

  it("keeps a row variable where a function passes on the effects of its argument", () => {
    expect(translate("f-open", "let call = fun f -> f 1 + 1 in 0")).toContain(
      "Λ(μ1 : eff). λ<| μ1> f : int -> μ1 int.",
    );
  });

  it("closes every row where one parameter is called under different handlers", () => {
    const text = `${ASK}(fun f -> f () + (${ANSWER} f ())) (fun _ -> 1)`;
    expect(translate("f-open", text)).toContain("open[<>, <ask>](f) ()");
  });

  it("puts what the program leaves unhandled in its row", () => {
    expect(translate("floated", `${ASK}ask ()`)).toMatch(/: int \| <ask>$/);
  });

  it("copes with programs that nest as deep as the parser allows", () => {
    const depth = MAX_NESTING - 10;
    const deep = [
      `${"with handler { } handle ".repeat(depth)} 1`,
      `let f = fun x -> x in ${ANSWER} ${"f 1; ask (); ".repeat(depth / 2)} 1`,
      `${"handler { ask(_; k) -> let _ = ".repeat(depth / 2 - 20)} ${DEEP_PAIR} ${" in 1 }".repeat(depth / 2 - 20)}`,
      `${"with handler { ask(_; k) -> ".repeat(depth / 2)} 1 ${"} handle 1".repeat(depth / 2)}`,
    ];
    for (const text of deep) expect(translate("floated", ASK + text)).toMatch(/\| <>$/);
  });
});

describe.each(openFloatingMachines)("$name", (machine) => {
  const run = (text: string): string =>
    outcome(machine, parse(ASK + text), { maxSteps: 1_000_000 });

  it("refuses a shallow handler, and says where it is", () => {
    expect(run("1 + (with shallow handler { } handle 2)")).toBe("fragment at 2:11");
  });

  it("refuses a program with no type, and says where", () => {
    expect(run("1 + true")).toBe("fragment at 2:5");
  });

  it("points at an operation that no handler takes", () => {
    expect(run("let f = fun _ -> ask () in f ()")).toBe("unhandled at 2:18");
  });

  it("finds the innermost of two handlers of one effect, from inside an adjustment", () => {
    const inner = "with handler { ask(_; k) -> k (ask () + 10) } handle";
    expect(run(`let f = fun _ -> ask () in ${ANSWER} ${inner} f ()`)).toMatch(/^11 /);
  });

  it("takes new evidence when a continuation is resumed under another handler", () => {
    const text = `effect pause : unit -> unit
      let f = fun _ -> pause (); ask () in
      let later = ${ANSWER} with handler {
        return x -> fun _ -> x, pause(_; k) -> fun _ -> k () ()
      } handle f () in
      with handler { ask(_; k) -> k 2 } handle later ()`;
    expect(run(text)).toMatch(/^2 /);
  });

  it("recurses far deeper than the native stack", () => {
    expect(run("let rec f = fun n -> if n = 0 then 0 else 1 + f (n - 1) in f 15000")).toMatch(
      /^15000 /,
    );
  });

  it("stops a program that never ends", () => {
    const endless = parse("let rec f = fun n -> f n in f 0");
    expect(outcome(machine, endless, { maxSteps: 10_000 })).toMatch(/^limit/);
  });

  it("refuses types that double at each `let`", () => {
    expect(
      run(`let f = fun x -> (x, x) in ${"let f = fun x -> f (f x) in ".repeat(20)} 1`),
    ).toMatch(/^limit/);
  });
});
