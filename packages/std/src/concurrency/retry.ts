import { type Async, type Computation, fx, ReplayError } from "@reprise/core";
import { needCount, needNumber } from "../arguments.js";
import { computationOf, isGenerator } from "../program.js";
import type { AnyProgram } from "../types.js";
import { sleep } from "./sleep.js";

export interface RetryOptions {
  /** How many times the program runs at most. The default is 3. */
  readonly attempts?: number | undefined;
  /** The pause after the first failure, in milliseconds. The default is 100. */
  readonly delay?: number | undefined;
  /** What each pause is multiplied by to give the next. The default is 2. */
  readonly factor?: number | undefined;
  /** The longest pause. The default is no limit. */
  readonly maxDelay?: number | undefined;
  /** Whether to try again after this error. Attempts count from 1. The default is always. */
  readonly when?: ((error: unknown, attempt: number) => boolean) | undefined;
}

/**
 * Runs a program again when it throws, after a pause that grows each time. The last error is
 * thrown. Aborts, cancellation and `ReplayError` are never retried.
 *
 * @example
 * const page = yield* retry(timeout(1000, download(url)), { attempts: 5, delay: 200 });
 */
export function retry<A, E = never>(
  program: Computation<A, E> | (() => Computation<A, E> | Generator<E, A, never>),
  options?: RetryOptions,
): Computation<A, E | Async>;
export function retry(program: AnyProgram, options: RetryOptions = {}): unknown {
  const { attempts = 3, delay = 100, factor = 2, maxDelay = Infinity, when } = options;
  needCount("retry's attempts", attempts);
  needNumber("retry's delay", delay);
  needNumber("retry's factor", factor);
  needNumber("retry's maxDelay", maxDelay);
  if (isGenerator(program)) {
    throw new TypeError("retry was given a generator, which runs only once. Pass its function.");
  }
  const once = computationOf(program);
  return fx(function* () {
    for (let attempt = 1, pause = delay; ; attempt++, pause *= factor) {
      try {
        return yield* once;
      } catch (error) {
        if (attempt >= attempts || error instanceof ReplayError) throw error;
        if (when && !when(error, attempt)) throw error;
      }
      // Even a pause of 0 is a wait, where a cancellation that cleanup's error replaced takes hold.
      yield* sleep(Math.min(pause, maxDelay));
    }
  })();
}
