import { type Async, type Computation, ensure, fx, type Program, sync, wait } from "@reprise/core";
import { sleep } from "@reprise/std";

/** A promise that the test settles, and a wait for it that keeps the signals it was given. */
export class Gate<T = void> {
  readonly signals: AbortSignal[] = [];
  open!: (value: T) => void;
  fail!: (error: unknown) => void;
  private readonly promise = new Promise<T>((resolve, reject) => {
    this.open = resolve;
    this.fail = reject;
  });
  readonly wait: Computation<T, Async> = wait((signal) => {
    this.signals.push(signal);
    return this.promise;
  });

  get aborted(): boolean[] {
    return this.signals.map(({ aborted }) => aborted);
  }
}

export class Trail {
  readonly lines: string[] = [];

  note(line: string): Computation<unknown> {
    return sync(() => this.lines.push(line));
  }

  /** A program that waits until it is cancelled, and then takes `ms` to clean up. */
  lingering(name: string, ms = 5): Computation<void, Async> {
    return ensure(sleep(Infinity), after(ms, this.note(`${name} cleaned up`)));
  }
}

export function after<A, E = never>(ms: number, program: Program<A, E>): Computation<A, E | Async> {
  return sleep(ms).flatMap(() => ensure(program, function* () {}));
}

export const raise = fx(function* (error: unknown) {
  throw error;
});

export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
