import { type Computation, pure, toComputation } from "@reprise/core";
import type { AnyProgram } from "./types.js";

/** `toComputation` with the effects dropped. The public signatures put them back. */
export function computationOf(program: AnyProgram): Computation<unknown> {
  return toComputation(program) as Computation<unknown>;
}

export function isGenerator(value: unknown): boolean {
  return Object(value)[Symbol.toStringTag] === "Generator";
}

/**
 * What a plain clause returns to give the user's `value`, which would be run if it were a
 * computation or a generator. Both have a tag; the rest skip `pure`, so `get` stays a call.
 */
export function verbatim(value: unknown): unknown {
  return typeof value === "object" && value !== null && Symbol.toStringTag in value
    ? pure(value)
    : value;
}
