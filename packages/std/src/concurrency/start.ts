// The waits that std makes itself, which need no promise and no signal.

import { type Async, type Computation, UnhandledEffectError, wait } from "@reprise/core";
import {
  BEGIN,
  type Owner,
  type Pending,
  Promised,
  placeOf,
  type Start,
  suspend,
  type TaskStack,
} from "@reprise/core/async/internal";
import { UNIT } from "@reprise/core/machine";
import { isA } from "../errors.js";
import { type Either, reached, trapping, type Work } from "../terms.js";

type Begin = (owner: Owner) => Pending;

/** The start of a wait that a task serves directly, and any handler as a promise. */
export function startOf(direct: Begin): Start {
  const start: Start = (signal) => promiseOf(direct, signal);
  start[BEGIN] = direct;
  return start;
}

function promiseOf(direct: Begin, signal: AbortSignal): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const abort = (): void => pending.abort(signal.reason);
    const pending = direct({
      track() {},
      post({ state, value }) {
        signal.removeEventListener("abort", abort);
        (state === "resolved" ? resolve : reject)(value);
      },
    });
    if (signal.aborted) abort();
    else if (pending.state === "waiting") signal.addEventListener("abort", abort);
  });
}

/** A wait for another task. The handlers of `Async` outside the task could not answer it. */
export function block(start: Start): Computation<void, Async> {
  return reached((stack) => blocking(stack, start));
}

export function blocking(stack: TaskStack, start: Start): Either {
  const place = placeOf(stack);
  return place.task !== undefined && !place.watched ? suspend(stack, place, start) : wait(start);
}

/** A wait that ends as soon as the whole run has paused, which `runAsync` counts. */
class Breath extends Promised {
  constructor(owner: Owner) {
    super({ track() {}, post: (ended) => owner.post(ended) }, () => Promise.resolve(), false);
    // No handler sees it begin, and `durable` must not take its task for one that cannot go on.
    this.isWatched = true;
    owner.track(this);
  }

  override get label(): undefined {
    return undefined;
  }

  override substitute(): Start {
    return BREATH;
  }
}

export const BREATH: Start = /* @__PURE__ */ startOf((owner) => new Breath(owner));

/** How many steps that might have waited, and did not, are followed by `breathe`. */
export const STREAK = 1024;

/** Lets other tasks run, and in time timers, so that a loop which never blocks can be stopped. */
export function breathe(waiting: Computation<void, Async> = block(BREATH)): Work<void> {
  // Under `run` there is nobody to give way to.
  return trapping(waiting, (outcome) =>
    outcome.type === "throw" && isA(UnhandledEffectError, outcome.value) ? UNIT : outcome,
  );
}
