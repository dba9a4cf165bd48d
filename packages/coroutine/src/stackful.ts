// The coroutine as users have it. It is the coroutine of a handler for a private effect, so that a
// user's yields and a program's operations cannot be taken for one another (the thesis's §5.3).
import {
  type Computation,
  type Continuation,
  type Effect,
  effect,
  fx,
  handle,
  handler,
  op,
  type Program,
} from "@reprise/core";

/** The effect of yielding a `Y`, and being resumed with an `In`. */
export type Yield<Y, In> = Effect<"Coroutine", { yield: (value: Y) => In }>;

type Yields<E> = E extends Yield<infer Y, infer _> ? Y : never;
type Receives<E> = [E extends Yield<infer _, infer In> ? (value: In) => void : never] extends [
  (value: infer In) => void,
]
  ? In
  : never;
type Others<E> = E extends Yield<infer _Y, infer _In> ? never : E;

declare const phantom: unique symbol;

/** A coroutine that yields `Y`, is resumed with `In`, ends with `R`, and performs `E`. */
export interface Coroutine<Y, In, R, E = never> {
  /** "running" also while it waits for a coroutine that it resumed, or for an operation. */
  readonly status: "suspended" | "running" | "dead";
  readonly [phantom]?: (value: In) => Computation<IteratorResult<Y, R>, E>;
}

type Step = IteratorResult<unknown, unknown>;

interface State {
  status: Coroutine<unknown, unknown, unknown>["status"];
  body: Program<unknown, Yield<unknown, unknown>>;
  k: Continuation<unknown, Step> | undefined;
}

const Yield: Yield<unknown, unknown> = /* @__PURE__ */ effect("Coroutine", {
  yield: /* @__PURE__ */ op<(value: unknown) => unknown>(),
});

/**
 * Makes a suspended coroutine.
 *
 * @example
 * const numbers = coroutine.create(function* () {
 *   yield* coroutine.yield(1);
 *   return "done";
 * });
 * run(coroutine.resume(numbers)); // { done: false, value: 1 }
 */
export function create<R, E = never>(
  body: Program<R, E>,
): Coroutine<Yields<E>, Receives<E>, R, Others<E>>;
export function create(body: State["body"]): State {
  return { status: "suspended", body, k: undefined };
}

/** Suspends the running coroutine, from any depth of calls and handlers, and gives its resumer `value`. */
export function suspend<Y, In = void>(value: Y): Computation<In, Yield<Y, In>>;
export function suspend(value: unknown): unknown {
  return Yield.yield(value);
}

/**
 * Runs a coroutine until it yields or ends. `value` is the result of the yield at which it stands.
 * Its other effects go to the handlers around this call.
 */
export function resume<Y, In, R, E>(
  coroutine: Coroutine<Y, In, R, E>,
  value?: In,
): Computation<IteratorResult<Y, R>, E>;
export function resume(coroutine: unknown, value?: unknown): unknown {
  const state = coroutine as State;
  return enter(state, "resume", (k) => (k ? k(value) : begin(state)));
}

/** Unwinds a suspended coroutine, which runs its `finally` blocks. A yield from those is skipped. */
export function close<Y, In, R, E>(coroutine: Coroutine<Y, In, R, E>): Computation<void, E>;
export function close(coroutine: unknown): unknown {
  const state = coroutine as State;
  return fx(function* (): Generator<never, void, unknown> {
    if (state.status === "suspended" && !state.k) state.status = "dead";
    while (state.status !== "dead") {
      yield* enter(state, "close", (k) =>
        k?.inCleanup ? k(undefined) : (k as Waiting).discard({ done: true, value: undefined }),
      );
    }
  })();
}

type Waiting = NonNullable<State["k"]>;

function begin(state: State): Computation<Step> {
  const yieldToResumer = handler(Yield)
    .return((value: unknown): Step => ({ done: true, value }))
    .control({
      yield(k, value): Step {
        state.k = k.detach();
        return { done: false, value };
      },
    });
  return handle(state.body, yieldToResumer);
}

function enter(
  state: State,
  action: string,
  proceed: (k: State["k"]) => Computation<Step>,
): Computation<Step> {
  return fx(function* (): Generator<never, Step, unknown> {
    const { status, k } = state;
    if (status !== "suspended") {
      throw new TypeError(
        `Cannot ${action} a coroutine that is ${status ?? "not from create"}. Its status must be "suspended".`,
      );
    }
    state.status = "running";
    state.k = undefined;
    try {
      return yield* proceed(k);
    } finally {
      state.status = state.k ? "suspended" : "dead";
    }
  })();
}
