import type { Computation } from "./computation.js";
import type { Instance, IsGeneric, Opaque } from "./generic.js";

/** Keys the phantom part of a type. No value has it. */
export declare const phantom: unique symbol;

export type Signature = (...args: never[]) => unknown;
export type Signatures = Record<PropertyKey, Signature>;

/** The declaration of an operation with the signature `F`. */
export interface Op<F extends Signature> {
  readonly [phantom]?: F;
}

/** What can stand in the effects of a computation: an effect, or one that `mask` has sent further. */
export interface Requirement {
  readonly [phantom]: { readonly requirement: true };
}

/** Any effect. */
export interface AnyEffect {
  readonly [phantom]: { readonly requirement: true; readonly name: string };
}

interface Identity<Name, in out S> {
  readonly [phantom]: {
    readonly requirement: true;
    readonly name: Name;
    readonly signatures: (signatures: S) => S;
  };
}

/**
 * An effect: one function per operation. The types tell effects apart by name and signatures.
 */
export type Effect<Name extends string, S extends Signatures> = Identity<Name, S> & {
  readonly [K in keyof S]: Performer<S[K], Effect<Name, S>>;
};

export type Args<F> = F extends (...args: infer P) => unknown ? P : never;
export type Returns<F> = F extends (...args: never[]) => infer R ? R : never;

type Performer<F, E> =
  IsGeneric<F> extends true
    ? <T>(...args: Args<Instance<F, T>>) => Computation<Returns<Instance<F, T>>, E>
    : (...args: Args<F>) => Computation<Returns<F>, E>;

/** The keys of the operations of the effects `E`. */
export type Keys<E> = E extends Identity<string, infer S> ? keyof S : never;

/** The name of the operation `K` of the effects `E`, such as "State.get". */
export type Label<E, K> =
  E extends Identity<infer Name extends string, infer S>
    ? K extends keyof S
      ? `${Name}.${K extends string | number ? K : "[symbol]"}`
      : never
    : never;

/** The signature of an operation as its clause sees it, which knows nothing of a type parameter. */
export type Served<E, K> =
  E extends Identity<string, infer S>
    ? K extends keyof S
      ? IsGeneric<S[K]> extends true
        ? Instance<S[K], Opaque>
        : S[K]
      : never
    : never;

/** The effect `E`, on its way past the nearest handler of it: see `mask`. */
export interface Outer<E> {
  readonly [phantom]: { readonly requirement: true; readonly outer: E };
}

type Unmasked<E> = E extends Outer<infer Inner> ? Unmasked<Inner> : E;

/** The effects `E` under a mask of `M`. */
export type Masked<E, M> = E extends unknown ? (Unmasked<E> extends M ? Outer<E> : E) : never;

/** What is left of the effects `E` outside a handler of `Handles`. */
export type Handled<E, Handles> = E extends Handles
  ? never
  : E extends Outer<infer Inner>
    ? Unmasked<Inner> extends Handles
      ? Inner
      : E
    : E;
