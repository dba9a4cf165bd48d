import { type Computation, handle, handler, pure } from "@reprise/core";
import type { AnyProgram } from "./types.js";

const nothing = /* @__PURE__ */ handler();

/** Any program as a computation. A generator gets a frame of its own, as with `fx`. */
export function computationOf(program: AnyProgram): Computation<unknown> {
  const ready = Object(program)[Symbol.toStringTag] === "Reprise.Computation";
  return (ready ? program : handle(program, nothing)) as Computation<unknown>;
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
