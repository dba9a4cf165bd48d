import {
  type Async,
  type Closed,
  type Computation,
  ensure,
  fx,
  type Program,
  pure,
  sync,
} from "@reprise/core";
import { type Place, placeOf } from "@reprise/core/async/internal";
import { CancelledError } from "../errors.js";
import { reached, type Work } from "../terms.js";
import { checkpoint } from "./cancellation.js";
import { channel } from "./channel.js";
import { start } from "./nursery.js";
import type { Scope } from "./scope.js";
import type { Supervisor } from "./supervisor.js";
import { Deadline } from "./timeout.js";
import { door, type EnterOptions, type Visit } from "./visit.js";

/** What `bridge` gives: a plain function that runs a program as a task of the bridge's scope. */
export type Enter<E = never> = <A, Has = never>(
  // The second choice adds no program. It only puts the advice in the compiler's message.
  program:
    | Program<A, E | Async>
    | (Record<"advice", Closed<never, Has, E | Async>> & Computation<A, Has> & Computation<never>),
  options?: EnterOptions,
) => Promise<A>;

const gone = (): CancelledError =>
  new CancelledError(
    "The program was cancelled, since its bridge's scope has ended or it was aborted.",
  );

/** Whether the calling task is cancelled as its scope ends, or is about to be. */
const isEndingWithScope: Work<boolean> = /* @__PURE__ */ reached((stack) => {
  const { task, outer } = placeOf(stack);
  const isClosing = task?.cancelled && (task.fork.policy as Supervisor).closing;
  return pure(isClosing || outer?.doomed() !== undefined);
});

/** Nothing else may tell of an error whose caller has gone, so it leads the report of a timeout. */
const leading = (error: unknown): Work<void> =>
  reached((stack) => {
    for (let place: Place | undefined = placeOf(stack); place; place = place.outer) {
      const policy = place.task?.fork.policy;
      if (policy instanceof Deadline) policy.leader = { error };
    }
    return pure();
  });

const serve = /* @__PURE__ */ fx(function* (visit: Visit) {
  try {
    const value = yield* visit.program;
    // As in `runAsync`, the result of a program that was cancelled is dropped.
    yield* checkpoint();
    visit.returned(value);
  } catch (error) {
    // Whoever called may be gone with the scope, so the scope must hear of an error of cleanup.
    const isOrphaned = yield* isEndingWithScope;
    visit.threw(error, isOrphaned);
    if (!isOrphaned) return;
    yield* leading(error);
    throw error;
  } finally {
    visit.cancelled(gone);
  }
});

const opening = /* @__PURE__ */ fx(function* () {
  const arrivals = channel<Visit>(Infinity);
  /** Those that have no task yet, while the bridge is open. */
  let waiting: Set<Visit> | undefined = new Set();

  const admit = (visit: Visit): Work =>
    sync(() => visit.ended).flatMap((ended): Work => {
      if (ended) return pure(waiting?.delete(visit));
      return start(serve(visit), (spawned) => {
        waiting?.delete(visit);
        visit.task = { cancel: (reason) => spawned.task?.cancel(reason) };
      });
    });

  const close = (): Work => {
    const left = waiting ?? [];
    waiting = undefined;
    for (const visit of left) visit.cancelled(gone);
    return pure();
  };

  yield* start(ensure(arrivals.consume(admit), close) as Work);
  return door("enter", (visit) => {
    if (waiting?.add(visit)) arrivals.offer(visit);
    else visit.cancelled(gone);
  });
});

/**
 * Gives a plain function by which a callback runs a program under the handlers around the nearest
 * scope, as a task of it. `E` is the effects that such programs may have.
 *
 * A program's error rejects its promise, and leaves the scope running. The scope's end cancels it,
 * and its promise rejects with `CancelledError`, as does that of any later call.
 *
 * @example
 * const enter = yield* bridge<typeof Users>();
 * createServer((request, response) => {
 *   enter(answer(request)).then((reply) => response.end(reply), () => response.destroy());
 * });
 */
export function bridge<E = never>(): Computation<Enter<E>, Scope<E | Async>>;
export function bridge(): unknown {
  return opening();
}
