import type { Computation, Program } from "@reprise/core";

export type AnyProgram = Program<unknown, unknown>;

type Called<P> = P extends () => infer R ? R : P;

/** What `R` comes to as the result of a clause: it is run if it can be. */
export type ValueOf<R> =
  R extends Computation<infer A, unknown>
    ? A
    : R extends Generator<unknown, infer A, never>
      ? A
      : R;

export type NeedsOf<R> =
  R extends Computation<unknown, infer E>
    ? E
    : R extends Generator<infer E, unknown, never>
      ? E
      : never;

export type ResultOf<P> = ValueOf<Called<P>>;
export type EffectsOf<P> = NeedsOf<Called<P>>;
