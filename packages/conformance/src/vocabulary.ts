// The effects, handlers and small programs that the cases are written in.
import {
  type Computation,
  type Continuation,
  effect,
  ensure,
  fx,
  type Handler,
  handler,
  op,
  pure,
  sync,
} from "@reprise/core";
import { nameOf, type Trace } from "./observe.js";

export const Ask = effect("Ask", { ask: op<() => number>() });
export const Log = effect("Log", { log: op<(message: string) => void>() });
export const State = effect("State", { get: op<() => number>(), put: op<(n: number) => void>() });
export const Amb = effect("Amb", { flip: op<() => boolean>() });
export const Fail = effect("Fail", { fail: op<(reason: string) => never>() });
export const Pause = effect("Pause", { pause: op<() => number>() });

export const answer = (n: number) => handler(Ask).tail({ ask: () => n });

export const logTo = (trace: Trace, prefix = "") =>
  handler(Log).tail({ log: (message) => trace(prefix + message) });

export const state = (start: number) =>
  handler(State)
    .local(() => start)
    .tail({
      get() {
        return this.local;
      },
      put(n) {
        this.local = n;
      },
    });

export function* bothBranches<A>(k: (heads: boolean) => Computation<A[]>): Generator<never, A[]> {
  return [...(yield* k(true)), ...(yield* k(false))];
}

export const everyOutcome = <A>() =>
  handler(Amb)
    .return((a: A) => [a])
    .multi({ flip: (k) => bothBranches(k) });

export const orReason = handler(Fail).abort({ fail: (reason) => `failed: ${reason}` });

/** Holds the continuation of the latest `Pause.pause`, detached, and answers `"parked"`. */
export class Parking {
  #k: Continuation<number, unknown> | undefined;

  readonly once = handler(Pause)
    .return((value: unknown) => value)
    .control({ pause: (k) => this.#park(k) });

  readonly many = handler(Pause)
    .return((value: unknown) => value)
    .multi({ pause: (k) => this.#park(k) });

  get k(): Continuation<number, unknown> {
    if (this.#k === undefined) throw new Error("Nothing has paused.");
    return this.#k;
  }

  #park(k: Continuation<number, unknown>): string {
    this.#k = k.detach();
    return "parked";
  }
}

/** Handlers that all answer `Ask.ask` with `n`, one for each way to write a clause that resumes. */
export const answerers: Record<string, (n: number) => Handler<typeof Ask, number, number>> = {
  "a plain tail clause": (n) => numeric.tail({ ask: () => n }),
  "a generator tail clause": (n) =>
    numeric.tail({
      *ask() {
        return yield* sync(() => n);
      },
    }),
  "a plain control clause": (n) => numeric.control({ ask: (k) => k(n) }),
  "a generator control clause": (n) =>
    numeric.control({
      *ask(k) {
        return yield* k(n);
      },
    }),
  "a multi clause": (n) => numeric.multi({ ask: (k) => k(n) }),
};

/** The start of a handler of `Ask` whose clauses compute with its answer. */
export const numeric = handler(Ask).return((n: number) => n);

export const askTwice = fx(function* () {
  return (yield* Ask.ask()) + (yield* Ask.ask());
});

/** Adds to the state, and returns the sum. */
export const add = fx(function* (n: number) {
  yield* State.put((yield* State.get()) + n);
  return yield* State.get();
});

/** Throws when it is reached. */
export function raise(error: unknown): Computation<never> {
  return sync(() => {
    throw error;
  });
}

export type Protect = <A, E, F>(
  body: Computation<A, E>,
  cleanup: Computation<unknown, F>,
) => Computation<A, E | F>;

/** Runs `body` in a `try` block, and `cleanup` in its `finally` block. */
export const tryFinally: Protect = fx(function* (body, cleanup) {
  try {
    return yield* body;
  } finally {
    yield* cleanup;
  }
});

/** Runs `body` in a `try` block whose `finally` block traces `name`, with no operation. */
export const guarded: <A, E>(
  trace: Trace,
  name: string,
  body: Computation<A, E>,
) => Computation<A, E> = fx(function* (trace, name, body) {
  try {
    return yield* body;
  } finally {
    trace(name);
  }
});

/** Runs `body` as the cleanup of `ensure`, and gives its result. */
export const asCleanup: <E>(body: Computation<number, E>) => Computation<number, E> = fx(
  function* (body) {
    const results: number[] = [];
    yield* ensure(
      pure(0),
      body.map((n) => results.push(n)),
    );
    return results[0];
  },
);

/** The body's result, or `caught` and the name of its error. */
export const caught: <A, E>(body: Computation<A, E>) => Computation<A | string, E> = fx(
  function* (body) {
    try {
      return yield* body;
    } catch (error) {
      return `caught ${typeof error === "string" ? error : nameOf(error)}`;
    }
  },
);
