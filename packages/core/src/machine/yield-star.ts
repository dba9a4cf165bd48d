// What `yield* computation` does. It asks for an iterator and steps it at once, and each result is
// read before other code runs, so one iterator serves every `yield*` and nothing is allocated.
import type { Term } from "./term.js";

/** A backend that evaluates terms inside `yield*`, where it can. */
export interface InPlace {
  /** Stands in for `computation[Symbol.iterator]()`. It returns `finished(…)` or `suspended(…)`. */
  iterate(term: Term): Iterator<unknown>;
}

const cursor = {
  /** True until `yield*` has taken the first result. A later `next` brings the backend's reply. */
  fresh: false,
  done: false,
  value: undefined as unknown,
  next(reply?: unknown): IteratorResult<unknown> {
    if (cursor.fresh) {
      cursor.fresh = false;
    } else {
      cursor.done = true;
      cursor.value = reply;
    }
    return cursor;
  },
  throw(error: unknown): never {
    throw error;
  },
};

let inPlace: InPlace | undefined;

/** Makes the `yield*` evaluate to `value` without suspending its generator. */
export function finished(value: unknown): Iterator<unknown> {
  cursor.fresh = true;
  cursor.done = true;
  cursor.value = value;
  return cursor;
}

/** Makes the `yield*` suspend its generator and hand `term` to the backend. */
export function suspended(term: Term): Iterator<unknown> {
  cursor.fresh = true;
  cursor.done = false;
  cursor.value = term;
  return cursor;
}

export function iteratorOf(term: Term): Iterator<unknown> {
  return inPlace === undefined ? suspended(term) : inPlace.iterate(term);
}

/** Lets a backend evaluate terms inside `yield*` until its run ends. Returns the earlier hook. */
export function evaluateInPlace(hook: InPlace | undefined): InPlace | undefined {
  const earlier = inPlace;
  inPlace = hook;
  // A run that has ended must not keep its last value alive.
  cursor.value = undefined;
  return earlier;
}
