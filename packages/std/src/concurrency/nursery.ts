// The supervisor of a scope, and the operations by which its tasks add to it (rule 22).
import { effect, handler, op } from "@reprise/core";
import {
  currentContext,
  isBare,
  launch,
  lift,
  type Place,
  placeOf,
  schedulerOf,
  shortcut,
  stop,
  suspendShielded,
  Task,
  type TaskStack,
} from "@reprise/core/async/internal";
import { verbatim } from "@reprise/core/internal";
import { returning, type Term, UNIT } from "@reprise/core/machine";
import { both, installing, reached, type Work } from "../terms.js";
import { checkpoint, point } from "./cancellation.js";
import { type Ending, Supervisor } from "./supervisor.js";
import { Group, type Task as Handle, type Member, Spawned } from "./task.js";
import { Wakeup } from "./wakeup.js";

export const Scoping = /* @__PURE__ */ verbatim(
  /* @__PURE__ */ effect("Scope", {
    /** Starts a task in `group`, or beside the caller. */
    spawn: /* @__PURE__ */ op<(task: Spawned, group: Group | undefined) => Handle<unknown>>(),
    /** Leaves a group to be ended with that of the caller. */
    defer: /* @__PURE__ */ op<(group: Group) => void>(),
  }),
);

const scoping = /* @__PURE__ */ (() =>
  handler(Scoping)
    .local((): unknown => undefined)
    .tail({
      spawn(task, group) {
        return both((this.local as Nursery).spawn(task, group));
      },
      defer(group) {
        return both((this.local as Nursery).defer(group));
      },
    }))();

const newWakeup = (): Wakeup => new Wakeup("a task to end, to join it");

/** Starts `work` in the nearest scope. `prepare` sees the task before it runs. */
export function start(work: Work, prepare?: (task: Spawned) => void): Work<Handle<unknown>> {
  return point(newWakeup, (end) => {
    const task = new Spawned(work, end);
    prepare?.(task);
    return Scoping.spawn(task, undefined);
  });
}

/** A new task may end the scope before its caller goes on. */
const checked = (then: Term): Term => both(checkpoint(() => then));

/** Each task is tagged with its `Member`. So is each release, which has a group of its own. */
export class Nursery extends Supervisor {
  /** The scope's own group, or the one in it that is being ended. */
  private group = new Group();

  constructor(private readonly body: Work) {
    super();
    this.fork.open = true;
  }

  override run(): Term {
    return installing(scoping, this, super.run());
  }

  admit(): Task {
    this.fork.open = false;
    return this.enrol(this.body, { group: this.group, rank: 0, release: undefined });
  }

  /** The new task runs first, and then its caller. */
  spawn(spawned: Spawned, group: Group | undefined): Term {
    return shortcut((stack, top = placeOf(stack)) => {
      const place = this.callerAt(top);
      const scheduler = isBare(both(spawned.work), place) ? schedulerOf(place) : undefined;
      if (scheduler === undefined && stack === undefined) return undefined;
      const caller = place.task as Task;
      const { group: own, rank, release } = caller.tag as Member;
      spawned.release = release;
      spawned.group = group ?? own;
      spawned.rank = group !== undefined ? 1 : Math.max(1, rank) + Number(place.inCleanup);
      const task = this.enrol(spawned.work, spawned);
      spawned.task = task;
      const handle = returning(spawned.handle());
      if (scheduler !== undefined) {
        scheduler.beginBare(task);
        return top.recorded || top.doomed() ? checked(handle) : handle;
      }
      // The caller may be deep in tasks of its own, which have to see a cancellation in their turn.
      stop(caller, place.with(true), undefined);
      caller.next = checked(handle);
      caller.context = currentContext();
      caller.wake(true);
      return lift(
        stack as TaskStack,
        caller,
        reached(() => launch(task)),
      );
    });
  }

  defer(group: Group): Term {
    return shortcut((stack, top = placeOf(stack)) => {
      ((this.callerAt(top).task as Task).tag as Member).group.defer(group);
      return UNIT;
    });
  }

  protected ended(task: Task, ending: Ending, value: unknown): void {
    const member = task.tag as Member;
    member.group.size--;
    if (member instanceof Spawned) {
      member.finish(ending, value);
      // One that ends so though it was not cancelled has aborted.
      const hasFailed = ending === "threw" || (ending === "cancelled" && !task.cancelled);
      if (hasFailed) member.release?.cancel(value);
      return;
    }
    if (member.release === undefined) {
      this.result = value;
      this.closing = true;
    }
  }

  protected override nextToClose(): Task[] | Term {
    for (;;) {
      const { group } = this;
      const { release, deferred } = group;
      group.release = undefined;
      if (release !== undefined) return this.releasing(release);
      if (group.size > 0) return this.lowestRanked(group);
      if (deferred !== undefined) {
        group.deferred = deferred.under;
        this.turnTo(deferred);
      } else if (group.under !== undefined) {
        this.group = group.under;
      } else {
        // Only an `acquire` that was never resumed leaves a task in no group of the scope.
        return this.live();
      }
    }
  }

  private turnTo(group: Group): void {
    group.under = this.group;
    this.group = group;
  }

  /** With no task left, a release that is just a wait needs no task either. */
  private releasing(release: () => Work): Term {
    const { youngest, context } = this.fork;
    if (youngest !== undefined || context !== undefined) return this.inTask(reached(release));
    return reached((stack) => {
      const work = release();
      return suspendShielded(stack, both(work)) ?? this.inTask(work);
    });
  }

  /** A release is a scope's body to what it spawns and defers. */
  private inTask(release: Work): Term {
    const member: Member = { group: new Group(), rank: 0, release: undefined };
    this.turnTo(member.group);
    member.release = this.enrol(release, member);
    this.expect([member.release]);
    return this.awaiting();
  }

  /** The place of whoever performs an operation, within the scope's own task that it is in. */
  private callerAt(top: Place): Place {
    let place = top;
    while (place.task?.fork !== this.fork) place = place.outer as Place;
    return top.within(place.task);
  }

  private enrol(work: Work, member: Member): Task {
    member.group.size++;
    const task = new Task(this.fork, both(work), member);
    task.isHostsOwn = !(member instanceof Spawned);
    return task;
  }

  private lowestRanked(group: Group): Task[] {
    const tasks: Task[] = [];
    for (let task = this.fork.youngest; task && tasks.length < group.size; task = task.older) {
      if ((task.tag as Member).group === group) tasks.push(task);
    }
    const rankOf = ({ tag }: Task): number => (tag as Member).rank;
    const lowest = tasks.reduce((least, task) => Math.min(least, rankOf(task)), Infinity);
    return tasks.filter((task) => rankOf(task) === lowest);
  }
}
