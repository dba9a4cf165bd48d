import {
  Async,
  type Computation,
  type Effect,
  effect,
  fx,
  handle,
  handler,
  op,
  type Program,
  sync,
} from "@reprise/core";
import type { AnyProgram } from "../types.js";
import { type Ending, Fiber, pauseAtWait, type Rest, type Work } from "./fiber.js";
import { Scheduler } from "./scheduler.js";
import { Spawned, type Task, taskOf } from "./task.js";
import { Wakeup } from "./wakeup.js";

/**
 * The need for a `scope`, which will run programs with the effects `E`. They run where the scope
 * stands, so only the handlers around it can serve `E`.
 */
export type Scope<E = never> = Effect<"Scope", { needs: (effects: [E]) => void }>;

/** The effects `E` outside a scope. */
export type Unscoped<E> = E extends Scope<infer Needs> ? Unscoped<Needs> : E;

export const Scoping = /* @__PURE__ */ effect("Scope", {
  spawn: /* @__PURE__ */ op<(work: Work, end: Wakeup) => Task<unknown>>(),
  defer: /* @__PURE__ */ op<(cleanup: Work) => void>(),
});

/** The answer of a task that has something for its scope: a new task if it has an `end`. */
class Errand {
  readonly k: Rest;

  constructor(
    k: { detach(): unknown },
    readonly work: Work,
    readonly end?: Wakeup,
  ) {
    this.k = k.detach() as Rest;
  }
}

const untilPause = /* @__PURE__ */ handler(Async, Scoping).control({
  wait: pauseAtWait,
  spawn: (k, work, end) => new Errand(k, work, end) as never,
  defer: (k, cleanup) => new Errand(k, cleanup) as never,
});

class Nursery extends Scheduler {
  result: unknown = undefined;
  /** A new task goes on top of the one that spawned it, which waits there with its `Task`. */
  private readonly ready: { fiber: Fiber; spawned?: Task<unknown> }[];
  private readonly cleanups: Work[] = [];
  private spawned = 0;

  constructor(body: Work) {
    super();
    this.ready = [{ fiber: new Fiber(0, body) }];
  }

  protected admit(): Fiber | undefined {
    const { fiber, spawned } = this.ready.pop() ?? {};
    if (fiber?.k && spawned)
      fiber.next = this.mustStop(fiber) ? fiber.k.discard() : fiber.k(spawned);
    return fiber;
  }

  protected ended(fiber: Fiber, ending: Ending, value: unknown): void {
    if (fiber instanceof Spawned) {
      fiber.finish(ending, value);
    } else {
      this.result = value;
      this.closing = true;
    }
  }

  protected override intercept(fiber: Fiber, answer: unknown): boolean {
    if (!(answer instanceof Errand)) return false;
    const { k, work, end } = answer;
    fiber.k = k;
    if (end && !this.mustStop(fiber)) {
      const child = new Spawned(++this.spawned, work, end);
      child.shielded = k.inCleanup || fiber.shielded;
      this.ready.push({ fiber, spawned: taskOf(child) }, { fiber: child });
    } else {
      if (!end) this.cleanups.push(work);
      fiber.next = end ? k.discard() : k(undefined);
      this.ready.push({ fiber });
    }
    return true;
  }

  protected override live(): Fiber[] {
    return super.live().concat(this.ready.map(({ fiber }) => fiber));
  }

  protected override get unfinished(): boolean {
    return super.unfinished || this.ready.length > 0 || this.cleanups.length > 0;
  }

  protected override nextCleanup(): Work | undefined {
    return this.cleanups.pop();
  }
}

const runScope = /* @__PURE__ */ fx(function* (body: Work) {
  const scheduler = new Nursery(body);
  yield* scheduler.run();
  return scheduler.result;
});

/**
 * Runs a body that may `spawn`, `defer` and `acquire`. When the body ends, in whatever way, the
 * tasks that are left are cancelled, and then the deferred cleanup runs, the latest first. A task
 * that fails or aborts ends the scope.
 *
 * @example
 * scope(function* () {
 *   const file = yield* acquire(wait(() => open(path)));
 *   yield* spawn(showProgress);
 *   return yield* upload(file);
 * });
 */
export function scope<A, E = never>(body: Program<A, E>): Computation<A, Unscoped<E>>;
export function scope(body: AnyProgram): unknown {
  return runScope(handle(body, untilPause) as Work);
}

/**
 * Starts a task in the nearest scope, and runs it up to its first wait. The task sees the handlers
 * around that scope. To give it another, write `spawn(program.handle(h))`.
 *
 * @example
 * const task = yield* spawn(download(url));
 * const page = yield* task.join();
 */
export function spawn<A, E = never>(program: Program<A, E>): Computation<Task<A>, Scope<E | Async>>;
export function spawn(program: AnyProgram): unknown {
  const work = handle(program, untilPause) as Work;
  return sync(() => new Wakeup()).flatMap((end) => Scoping.spawn(work, end));
}
