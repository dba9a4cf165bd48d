import { checkDepth } from "./nesting.js";
import { isNamedPrimitive, NAMED_PRIMITIVES } from "./primitives.js";
import { ProgramError } from "./program-error.js";
import type { Binder, Expression, Location } from "./syntax.js";
import type { Token } from "./tokens.js";

export type Pattern =
  | { readonly kind: "binder"; readonly name: Binder; readonly at: Location }
  | {
      readonly kind: "pair";
      readonly first: Pattern;
      readonly second: Pattern;
      readonly at: Location;
    };

/** A pattern in force: the one name that the tree binds, and the `let`s that take it apart. */
export interface Binding {
  readonly name: Binder;
  /** Ends the pattern's scope, whose whole extent is `body`. */
  close(body: Expression): Expression;
}

/** What names mean at the parser's position. */
export class Scope {
  readonly operations: ReadonlySet<string>;
  private readonly taken: ReadonlySet<string>;
  private readonly bound = new Map<string, string[]>();
  private counter = 0;

  constructor(operations: readonly string[], tokens: readonly Token[]) {
    this.operations = new Set(operations);
    this.taken = new Set(tokens.map((token) => token.text));
  }

  open(pattern: Pattern): Binding {
    if (pattern.kind === "binder") {
      const shadows = this.operations.has(pattern.name) || isNamedPrimitive(pattern.name);
      const name = shadows ? this.fresh(pattern.name) : pattern.name;
      const names = this.bound.get(pattern.name) ?? [];
      this.bound.set(pattern.name, names);
      names.push(name);
      const close = (body: Expression): Expression => {
        names.pop();
        return body;
      };
      return { name, close };
    }
    const { at } = pattern;
    const name = this.fresh("p");
    const project = (side: "fst" | "snd", part: Binding, body: Expression): Expression => ({
      kind: "let",
      name: part.name,
      value: { kind: "primitive", name: side, operands: [{ kind: "variable", name, at }], at },
      rest: part.close(body),
      at,
    });
    const first = this.open(pattern.first);
    const second = this.open(pattern.second);
    return { name, close: (body) => project("fst", first, project("snd", second, body)) };
  }

  /** A name applied to `operands`. An operation or primitive short of some becomes a function. */
  call({ text, at }: Token, operands: readonly Expression[]): Expression {
    const variable = this.bound.get(text)?.at(-1);
    if (variable !== undefined) return applyAll({ kind: "variable", name: variable, at }, operands);
    const isPrimitive = isNamedPrimitive(text);
    if (!isPrimitive && !this.operations.has(text)) {
      const message = `${text} is not defined. Bind it with \`let\`, or declare it with \`effect\`.`;
      throw new ProgramError("syntax", message, at);
    }
    const arity = isPrimitive ? NAMED_PRIMITIVES[text] : 1;
    const saturate = (all: readonly Expression[]): Expression =>
      isPrimitive
        ? { kind: "primitive", name: text, operands: all, at }
        : { kind: "perform", operation: text, argument: all[0] as Expression, at };
    if (operands.length >= arity) {
      return applyAll(saturate(operands.slice(0, arity)), operands.slice(arity));
    }
    const parameters = Array.from({ length: arity }, () => this.fresh("x"));
    const expanded = parameters.reduceRight<Expression>(
      (body, parameter) => ({ kind: "fun", parameter, body, at }),
      saturate(parameters.map((name) => ({ kind: "variable", name, at }))),
    );
    return applyAll(expanded, operands);
  }

  fresh(stem: string): string {
    for (;;) {
      const name = `${stem}${++this.counter}`;
      if (!this.taken.has(name)) return name;
    }
  }
}

export function applyAll(head: Expression, operands: readonly Expression[]): Expression {
  checkDepth(operands.length, head.at);
  return operands.reduce(
    (callee, argument) => ({ kind: "apply", callee, argument, at: head.at }),
    head,
  );
}
