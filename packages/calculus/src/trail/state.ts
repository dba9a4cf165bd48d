import type { Environment } from "../language/environment.js";
import type { Binder, Expression, ExpressionOf, Location } from "../language/syntax.js";
import type { List, Value } from "../language/value.js";

/** `VFun`. A recursive one binds itself to `self` when it is called, so that no data is cyclic. */
export interface Closure {
  readonly kind: "function";
  readonly form: "closure";
  readonly self: Binder;
  readonly parameter: Binder;
  readonly body: Expression;
  readonly env: Environment<Value>;
}

/** `VContD` if it has a handler, and `VContS` if not. */
export interface Captured {
  readonly kind: "function";
  readonly form: "continuation";
  readonly continuation: Continuation;
  readonly trail: Trail;
  readonly handler: Handler | undefined;
}

export interface Handler {
  readonly kind: "handler";
  readonly syntax: ExpressionOf<"handler">;
  readonly env: Environment<Value>;
}

/** The first three are Fig. 5's `CApp1`, `CApp2` and `CCall`. */
export type Frame =
  | { readonly kind: "app1"; readonly e: ExpressionOf<"apply">; readonly env: Environment<Value> }
  | { readonly kind: "app2"; readonly callee: Value; readonly at: Location }
  | { readonly kind: "call"; readonly e: ExpressionOf<"perform">; readonly forwarded: boolean }
  | { readonly kind: "let"; readonly e: ExpressionOf<"let">; readonly env: Environment<Value> }
  | { readonly kind: "if"; readonly e: ExpressionOf<"if">; readonly env: Environment<Value> }
  | { readonly kind: "with"; readonly e: ExpressionOf<"handle">; readonly env: Environment<Value> }
  | {
      readonly kind: "operand";
      readonly e: ExpressionOf<"primitive">;
      readonly env: Environment<Value>;
      readonly index: number;
      readonly evaluated: List;
    };

export type Continuation = { readonly frame: Frame; readonly rest: Continuation } | undefined;

/** A tree of invocation contexts, run from left to right. Composing two takes constant time. */
export type Contexts =
  | { readonly kind: "context"; readonly continuation: Continuation }
  | { readonly kind: "composed"; readonly first: Contexts; readonly second: Contexts };

export type Trail = Contexts | undefined;

export type MetaContinuation =
  | {
      readonly continuation: Continuation;
      readonly trail: Trail;
      readonly handler: Handler;
      readonly rest: MetaContinuation;
    }
  | undefined;

export type Control =
  | { readonly kind: "evaluate"; readonly e: Expression; readonly env: Environment<Value> }
  | { readonly kind: "return"; readonly value: Value };

/** Immutable data without functions or cycles: a state that is kept can be run again. */
export interface State {
  /** The rule that led here, and the place in the source that it worked on. */
  readonly rule: string;
  readonly at: Location;
  readonly control: Control;
  readonly continuation: Continuation;
  readonly trail: Trail;
  readonly meta: MetaContinuation;
}
