// Fine-grain call-by-value: Fig. 1 of Pretnar's tutorial, with primitives and shallow handlers.
import type { PrimitiveName } from "../language/primitives.js";
import type { Binder, Clause, Location, ReturnClause } from "../language/syntax.js";
import type { Value } from "../language/value.js";

export interface Fun {
  readonly kind: "fun";
  /** The name by which the function calls itself, or `_`. */
  readonly self: Binder;
  readonly parameter: Binder;
  readonly body: Computation;
  readonly at: Location;
}

export interface Handler {
  readonly kind: "handler";
  readonly shallow: boolean;
  readonly returns: ReturnClause<Computation>;
  readonly clauses: readonly Clause<Computation>[];
  readonly at: Location;
}

export type ValueTerm =
  | { readonly kind: "variable"; readonly name: string; readonly at: Location }
  /** Closed, so substitution passes it by: terms may grow without bound only through these. */
  | { readonly kind: "constant"; readonly value: Value; readonly at: Location }
  | Fun
  | Handler;

/** A function or handler with no free variable, as a value. */
export type Closed =
  | { readonly kind: "function"; readonly term: Fun }
  | { readonly kind: "handler"; readonly term: Handler };

/** A `do` or a `with` that lacks the computation which it evaluates first. */
export type Frame = { readonly at: Location } & (
  | { readonly kind: "do"; readonly name: Binder; readonly rest: Computation }
  | { readonly kind: "with"; readonly handler: ValueTerm }
);

export type Frames = { readonly frame: Frame; readonly next: Frames } | undefined;

export type Computation = { readonly at: Location } & (
  | { readonly kind: "return"; readonly value: ValueTerm }
  | {
      /** `operation(argument; name. rest)` */
      readonly kind: "operation";
      readonly operation: string;
      readonly argument: ValueTerm;
      readonly name: Binder;
      readonly rest: Computation;
    }
  | {
      readonly kind: "do";
      readonly name: Binder;
      readonly first: Computation;
      readonly rest: Computation;
    }
  | {
      readonly kind: "if";
      readonly condition: ValueTerm;
      readonly consequent: Computation;
      readonly alternative: Computation;
    }
  | { readonly kind: "apply"; readonly callee: ValueTerm; readonly argument: ValueTerm }
  | {
      readonly kind: "primitive";
      readonly name: PrimitiveName;
      readonly operands: readonly ValueTerm[];
    }
  | { readonly kind: "with"; readonly handler: ValueTerm; readonly body: Computation }
  | {
      /**
       * `body` inside closed frames, outermost first. It stands for the nest of `do` and `with`
       * that an operation gathers on its way out, which may be too deep to recurse over.
       */
      readonly kind: "within";
      readonly frames: Frames;
      readonly body: Computation;
    }
);

export type ComputationOf<Kind extends Computation["kind"]> = Extract<Computation, { kind: Kind }>;

/** `body` in the hole of `frame`. */
export function within(frame: Frame, body: Computation): Computation {
  const { at } = body;
  return body.kind === "within"
    ? { kind: "within", frames: { frame, next: body.frames }, body: body.body, at }
    : { kind: "within", frames: { frame, next: undefined }, body, at };
}

/** The outermost `do` or `with` that a `within` stands for. */
export function unfold({ frames, body, at }: ComputationOf<"within">): Computation {
  if (!frames) return body;
  const { frame, next } = frames;
  const inner: Computation = { kind: "within", frames: next, body, at };
  return frame.kind === "do" ? { ...frame, first: inner } : { ...frame, body: inner };
}

export function closedTerm(value: Value): Fun | Handler | undefined {
  const isClosed = typeof value === "object" && value !== null && "term" in value;
  return isClosed ? (value as Closed).term : undefined;
}
