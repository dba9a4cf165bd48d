// λac, the calculus of asymmetric coroutines: Fig. 3.5 of Kawahara's thesis, with data.
// `nil` is the unit value, and effects are compared by a pattern where the thesis has `=`.
import type { PrimitiveName } from "../language/primitives.js";
import type { Binder, Literal, Location } from "../language/syntax.js";

export type Tag = "Eff" | "Resend";

export type Pattern =
  Binder | { readonly effect: string } | { readonly tag: Tag; readonly parts: readonly Pattern[] };

export interface Case {
  readonly pattern: Pattern;
  readonly guard?: Term;
  readonly body: Term;
}

export interface Lambda {
  readonly kind: "lambda";
  /** Curried. */
  readonly parameters: readonly Binder[];
  readonly body: Term;
  /** Whether it was a handler in the source, so that it prints as one when it is the result. */
  readonly wasHandler?: boolean;
}

/** What is done with the operands of a `strict` term, once all are values. */
export type Action =
  | { readonly kind: "primitive"; readonly name: PrimitiveName }
  | { readonly kind: "tag"; readonly tag: Tag }
  | { readonly kind: "create" | "resume" | "yield" };

/** `at` is the place in the source. The terms of the prelude have none. */
export type Term = { readonly at?: Location | undefined } & (
  | { readonly kind: "literal"; readonly value: Literal }
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "effect"; readonly name: string }
  | Lambda
  | { readonly kind: "apply"; readonly callee: Term; readonly operands: readonly Term[] }
  | { readonly kind: "strict"; readonly action: Action; readonly operands: readonly Term[] }
  | { readonly kind: "let"; readonly name: Binder; readonly value: Term; readonly rest: Term }
  | { readonly kind: "letrec"; readonly functions: readonly Definition[]; readonly rest: Term }
  | {
      readonly kind: "if";
      readonly condition: Term;
      readonly consequent: Term;
      readonly alternative: Term;
    }
  | { readonly kind: "match"; readonly subject: Term; readonly cases: readonly Case[] }
);

export type TermOf<Kind extends Term["kind"]> = Extract<Term, { kind: Kind }>;

export interface Definition {
  readonly name: string;
  readonly lambda: Lambda;
}

/** Where a builder takes one of these, a string is a variable. */
type Part = Term | string;

function term(part: Part): Term {
  return typeof part === "string" ? { kind: "variable", name: part } : part;
}

export const NIL: Term = { kind: "literal", value: null };

export function lambda(parameters: readonly Binder[], body: Part): Lambda {
  return { kind: "lambda", parameters, body: term(body) };
}

export function apply(callee: Part, ...operands: Part[]): Term {
  return { kind: "apply", callee: term(callee), operands: operands.map(term) };
}

export function coroutine(kind: "create" | "resume" | "yield", ...operands: Part[]): Term {
  return { kind: "strict", action: { kind }, operands: operands.map(term) };
}

export function tagged(tag: Tag, ...operands: Part[]): Term {
  return { kind: "strict", action: { kind: "tag", tag }, operands: operands.map(term) };
}

export function letIn(name: Binder, value: Term, rest: Term): Term {
  return { kind: "let", name, value, rest };
}

export function define(name: string, parameters: readonly Binder[], body: Term): Definition {
  return { name, lambda: lambda(parameters, body) };
}

export function letRec(functions: readonly Definition[], rest: Term): Term {
  return { kind: "letrec", functions, rest };
}

export function match(subject: Part, cases: readonly Case[]): Term {
  return { kind: "match", subject: term(subject), cases };
}
