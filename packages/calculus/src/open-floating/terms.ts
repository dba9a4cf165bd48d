import type { PrimitiveName } from "../language/primitives.js";
import type { Binder, Literal, Location } from "../language/syntax.js";
import type { List, Pair } from "../language/value.js";
import { type Row, sameRow } from "./rows.js";
import type { Parameter, Signature, Type } from "./types.js";

/** Fig. 3.1, with data, `if`, recursion and return clauses. The last four arise only in a run. */
export type Term = { readonly at: Location } & (
  | { readonly kind: "literal"; readonly value: Literal }
  | { readonly kind: "variable"; readonly name: string }
  | {
      readonly kind: "lambda";
      readonly row: Row;
      readonly parameter: Binder;
      readonly type: Type;
      readonly body: Term;
      /** The name by which a recursive function calls itself, and its result type. */
      readonly self?: { readonly name: string; readonly result: Type } | undefined;
    }
  | {
      /** A function of type `(unit -> <labels | row> input) -> row answer`. */
      readonly kind: "handler";
      readonly row: Row;
      readonly labels: readonly string[];
      readonly input: Type;
      readonly answer: Type;
      readonly returns: Term | undefined;
      readonly clauses: readonly { readonly operation: string; readonly body: Term }[];
    }
  | {
      /** A function. `row` is the whole of its row, with the operation's label in it. */
      readonly kind: "perform";
      readonly row: Row;
      readonly operation: string;
      readonly types: readonly Type[];
    }
  | { readonly kind: "generalize"; readonly parameters: readonly Parameter[]; readonly body: Term }
  | { readonly kind: "instantiate"; readonly body: Term; readonly types: readonly Type[] }
  | { readonly kind: "apply"; readonly callee: Term; readonly argument: Term }
  | { readonly kind: "let"; readonly name: Binder; readonly value: Term; readonly rest: Term }
  | {
      readonly kind: "if";
      readonly condition: Term;
      readonly consequent: Term;
      readonly alternative: Term;
    }
  | {
      readonly kind: "primitive";
      readonly name: PrimitiveName;
      readonly types: readonly Type[];
      readonly operands: readonly Term[];
    }
  | { readonly kind: "open"; readonly from: Row; readonly to: Row; readonly body: Term }
  | { readonly kind: "under"; readonly from: Row; readonly to: Row; readonly body: Term }
  | { readonly kind: "handle"; readonly handler: HandlerTerm; readonly body: Term }
  /** A value without free variables, which substitution need not enter. */
  | { readonly kind: "closed"; readonly body: Term }
  | { readonly kind: "data"; readonly value: Pair | List; readonly type: Type }
  /** `λ x : type. E[x]`, with `E` kept as frames, outermost first. */
  | {
      readonly kind: "resumption";
      readonly row: Row;
      readonly type: Type;
      readonly frames: readonly Frame[];
    }
);

export type TermOf<Kind extends Term["kind"]> = Extract<Term, { kind: Kind }>;

interface HandlerTerm extends TermOf<"handler"> {}

/** One layer of an evaluation context: `parent`, with a hole for its operand number `index`. */
export interface Frame {
  readonly parent: Term;
  readonly index: number;
}

/** A term with its Σ, and the closed row of the effects that it may leave unhandled. */
export interface TypedProgram {
  readonly signature: Signature;
  readonly row: Row;
  readonly body: Term;
}

/** The parts of a term that are evaluated, from left to right, before it is a redex. */
export function operandsOf(term: Term): readonly Term[] {
  switch (term.kind) {
    case "apply":
      return [term.callee, term.argument];
    case "let":
      return [term.value];
    case "if":
      return [term.condition];
    case "primitive":
      return term.operands;
    case "instantiate":
    case "open":
    case "under":
    case "handle":
      return [term.body];
    default:
      return [];
  }
}

export function fill({ parent, index }: Frame, term: Term): Term {
  switch (parent.kind) {
    case "apply":
      return index === 0 ? { ...parent, callee: term } : { ...parent, argument: term };
    case "let":
      return { ...parent, value: term };
    case "if":
      return { ...parent, condition: term };
    case "primitive":
      return { ...parent, operands: parent.operands.with(index, term) };
    default:
      return { ...parent, body: term } as Term;
  }
}

export function plug(frames: readonly Frame[], term: Term): Term {
  return frames.reduceRight((inner, frame) => fill(frame, inner), term);
}

export interface Rewriter {
  term(term: Term): Term;
  type(type: Type): Type;
  row(row: Row): Row;
}

/** A term with each of its parts and annotations rewritten. Closed values are left as they are. */
export function rewrite(term: Term, by: Rewriter): Term {
  switch (term.kind) {
    case "lambda": {
      const self = term.self && { name: term.self.name, result: by.type(term.self.result) };
      const body = by.term(term.body);
      return { ...term, row: by.row(term.row), type: by.type(term.type), body, self };
    }
    case "handler":
      return {
        ...term,
        row: by.row(term.row),
        input: by.type(term.input),
        answer: by.type(term.answer),
        returns: term.returns && by.term(term.returns),
        clauses: term.clauses.map(({ operation, body }) => ({ operation, body: by.term(body) })),
      };
    case "perform":
      return { ...term, row: by.row(term.row), types: term.types.map(by.type) };
    case "generalize":
      return { ...term, body: by.term(term.body) };
    case "instantiate":
      return { ...term, body: by.term(term.body), types: term.types.map(by.type) };
    case "apply":
      return { ...term, callee: by.term(term.callee), argument: by.term(term.argument) };
    case "let":
      return { ...term, value: by.term(term.value), rest: by.term(term.rest) };
    case "if":
      return {
        ...term,
        condition: by.term(term.condition),
        consequent: by.term(term.consequent),
        alternative: by.term(term.alternative),
      };
    case "primitive":
      return { ...term, types: term.types.map(by.type), operands: term.operands.map(by.term) };
    case "open":
    case "under":
      return { ...term, from: by.row(term.from), to: by.row(term.to), body: by.term(term.body) };
    case "handle":
      return { ...term, handler: by.term(term.handler) as HandlerTerm, body: by.term(term.body) };
    default:
      return term;
  }
}

/** A rewriter that leaves annotations alone. */
export function onTerms(term: (part: Term) => Term): Rewriter {
  return { term, type: (type) => type, row: (row) => row };
}

/** `open'` and `under'` of definition 5: no adjustment where none is needed. */
export function adjust(kind: "open" | "under", from: Row | undefined, to: Row, body: Term): Term {
  return !from || sameRow(from, to) ? body : { kind, from, to, body, at: body.at };
}
