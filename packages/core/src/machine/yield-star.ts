// What `yield* computation` does. It asks for an iterator, which here is its own result object.
import type { Term } from "./term.js";

/** A backend that evaluates terms inside `yield*`, where it can. */
export interface InPlace {
  /** Stands in for `computation[Symbol.iterator]()`. It returns `finished(…)` or `suspended(…)`. */
  iterate(term: Term): Iterator<unknown>;
}

class Cursor {
  /** True until `yield*` has taken the first result. A later `next` brings the backend's reply. */
  private fresh = true;

  constructor(
    public done: boolean,
    public value: unknown,
  ) {}

  next(reply?: unknown): IteratorResult<unknown> {
    if (this.fresh) {
      this.fresh = false;
    } else {
      this.done = true;
      this.value = reply;
    }
    return this;
  }

  throw(error: unknown): never {
    throw error;
  }
}

let inPlace: InPlace | undefined;

/** Makes the `yield*` evaluate to `value` without suspending its generator. */
export function finished(value: unknown): Iterator<unknown> {
  return new Cursor(true, value);
}

/** Makes the `yield*` suspend its generator and hand `term` to the backend. */
export function suspended(term: Term): Iterator<unknown> {
  return new Cursor(false, term);
}

export function iteratorOf(term: Term): Iterator<unknown> {
  return inPlace === undefined ? suspended(term) : inPlace.iterate(term);
}

/** Lets a backend evaluate terms inside `yield*` until its run ends. Returns the earlier hook. */
export function evaluateInPlace(hook: InPlace | undefined): InPlace | undefined {
  const earlier = inPlace;
  inPlace = hook;
  return earlier;
}
