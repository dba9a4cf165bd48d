import type { Async, Computation } from "@reprise/core";
import {
  type Place,
  placeOf,
  type Task as Running,
  type TaskStack,
} from "@reprise/core/async/internal";
import { relayed } from "@reprise/core/internal";
import { returning, throwing, UNIT } from "@reprise/core/machine";
import { CancelledError } from "../errors.js";
import { both, type Either, reached, trapping, type Work } from "../terms.js";
import { checkpoint, point } from "./cancellation.js";
import { blocking } from "./start.js";
import type { Ending } from "./supervisor.js";
import type { Wakeup } from "./wakeup.js";

/** A program that `spawn` has started. */
export interface Task<A> {
  /** Waits for the task, and gives its result. Throws `CancelledError` if it was cancelled. */
  join(): Computation<A, Async>;

  /** Cancels the task, and waits for its cleanup. It does nothing to a task that has ended. */
  cancel(): Computation<void, Async>;
}

/**
 * What ends together: all that is in a scope, or all that belongs to one resource. Its `release`
 * runs first, then its tasks are cancelled, and then what they deferred ends, the latest first.
 */
export class Group {
  /** How many of its tasks have not ended. */
  size = 0;
  /** The latest that they have deferred. */
  deferred: Group | undefined = undefined;
  /** The group to go on with once it has ended: the one deferred before it, or the one around it. */
  under: Group | undefined = undefined;

  constructor(public release?: (() => Work) | undefined) {}

  defer(group: Group): void {
    group.under = this.deferred;
    this.deferred = group;
  }
}

/** What a scope knows of a task. */
export interface Member {
  readonly group: Group;
  /** In a group, lower ranks are cancelled first: the body, then tasks, then cleanup's helpers. */
  readonly rank: number;
  /** The release that it is, or that started it. */
  release: Running | undefined;
}

export class Spawned implements Member {
  /** These are set as it starts. */
  group!: Group;
  rank = 0;
  release: Running | undefined = undefined;
  task: Running | undefined = undefined;
  /** The tasks that it has cancelled, and is waiting for. */
  private cancelling: Set<Spawned> | undefined = undefined;
  private ending: Ending | undefined = undefined;
  private value: unknown = undefined;

  constructor(
    readonly work: Work,
    /** Shared between the copies of a replayed scope, as their joins are. */
    private readonly end: Wakeup,
  ) {}

  finish(ending: Ending, value: unknown): void {
    this.ending = ending;
    this.value = value;
    this.task = undefined;
    this.end.wakeAll();
  }

  /** What `spawn` gives. */
  handle(): Task<unknown> {
    return { join: () => this.join(), cancel: () => this.cancel() };
  }

  private join(): Work {
    return this.after(() => {
      if (this.ending === "returned") return returning(this.value);
      if (this.ending === "threw") return throwing(relayed(this.value));
      throw new CancelledError("The task was cancelled, so there is no result to join.");
    });
  }

  private cancel(): Work<void> {
    return reached((stack) => {
      this.task?.cancel(undefined);
      const callers = spawnedAround(placeOf(stack));
      // A task cannot wait for its own end, nor for that of one which is waiting for its.
      if (this.awaits(callers)) return checkpoint();
      for (const caller of callers) {
        caller.cancelling ??= new Set();
        caller.cancelling.add(this);
      }
      return trapping(
        this.after(() => UNIT),
        (outcome) => {
          for (const caller of callers) caller.cancelling?.delete(this);
          return outcome;
        },
      );
    });
  }

  /** Whether it is one of `tasks`, or cannot end until one of them has. */
  private awaits(tasks: Spawned[]): boolean {
    const seen = new Set<Spawned>([this]);
    for (const { cancelling } of seen) for (const other of cancelling ?? []) seen.add(other);
    return tasks.some((task) => seen.has(task));
  }

  private after(then: () => Either): Work {
    const hasEnded = (): boolean => this.ending !== undefined;
    let isRecorded = false;
    const ending = (stack: TaskStack): Either => {
      const { task, inCleanup, recorded } = placeOf(stack);
      isRecorded = recorded;
      if (!inCleanup || task?.tag !== this) return blocking(stack, this.end.until(hasEnded));
      throw new TypeError("A task cannot join itself in its cleanup, since it would never end.");
    };
    // A replay must see what the first run saw, so under `multi` only `look` may tell.
    const woken = (): Work => (!isRecorded && hasEnded() ? both(then()) : look);
    const look: Work = point(hasEnded, (has) => (has ? then() : reached(ending).flatMap(woken)));
    return look;
  }
}

/** The spawned tasks that cannot end until the code at a place has gone on. */
function spawnedAround(innermost: Place): Spawned[] {
  const tasks: Spawned[] = [];
  for (let place: Place | undefined = innermost; place; place = place.outer) {
    if (place.task?.tag instanceof Spawned) tasks.push(place.task.tag);
  }
  return tasks;
}
