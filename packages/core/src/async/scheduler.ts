// The scheduler of a run. A task runs until it stops at a wait, at a fork or at its end. Then the
// next is chosen, and the backend's `run` returns, so that the next can run in its own async context.

import { ASYNC } from "../program/effect.js";
import { type Call, defer, Nesting, type Term, UNIT } from "../program/term.js";
import type { Outcome } from "../stack/delimiter.js";
import { currentContext } from "./context.js";
import { Pace } from "./pace.js";
import { BEGIN, begin, type Owner, type Pending, Promised, type Start } from "./pending.js";
import { NOWHERE, type Place, placeOf, type TaskStack, WAIT } from "./place.js";
import { baseOf, type Combinator, Fork, type Policy, Task, type Waker } from "./task.js";
import { enter, entering, launch, lift, putBack } from "./travel.js";

/** A wait for nothing. It only lets a cancellation take hold, so it may be answered at once. */
export const CHECK = (): Promise<void> => Promise.resolve();

/** How often the tasks of a fork may wake one another before they give way to all else. */
export const TURNS = 128;

/** Its clause is never called: `Task.meet` gives the wait a fallback, which goes before it. */
const RUN = /* @__PURE__ */ baseOf([ASYNC], [[{ kind: "control", run() {} }]]);
const SETTLED = /* @__PURE__ */ Promise.resolve();

/**
 * The one place where the next task is chosen. It is the first in the queue of the nearest fork
 * that has any, so that tasks which wake each other go on together.
 */
export function choose(from: Fork): Task | undefined {
  for (let fork = from; ; ) {
    const isTired = fork.turns > TURNS && "rest" in fork.policy;
    const admits = fork.open && !fork.first?.ahead;
    const task = isTired
      ? undefined
      : (admits && (fork.policy as Combinator).admit()) || fork.first;
    if (task !== undefined) {
      task.dequeue();
      if (task.frames === null && task.pending !== undefined && fork.host?.at === fork) {
        // A task that is just a wait ends here, and its host runs only if the fork is over.
        const next = launch(task);
        if (next === (fork.policy as Combinator).drive) continue;
        fork.host.dequeue();
        fork.host.next = next;
        return fork.host;
      }
      if (task.at === undefined || task.mustStop) return task;
      fork = task.at;
      continue;
    }
    const { host, latest } = fork;
    fork.latest = undefined;
    if (!isTired) fork.turns = 0;
    if (host?.at !== fork) return undefined;
    host.dequeue();
    const rests = isTired || fork.watched;
    if (fork.begun !== undefined && !rests)
      for (const pending of fork.begun.splice(0)) host.track(pending);
    fork = host.fork;
    if (latest !== undefined) fork.latest = latest;
    if (rests) return host;
  }
}

/** The one place where a task says what it waits for. `place` is within that task. */
export function suspend(stack: TaskStack, place: Place, start: Start): Term {
  const scheduler = schedulerOf(place);
  const isUsual = scheduler?.isCalmAt(place) && !(place.task as Task).cancelled && start !== CHECK;
  const instead = isUsual ? undefined : hindrance(stack, place, start);
  return instead ?? (scheduler as Scheduler).wait(stack, place, start);
}

/** What happens in place of a wait that the scheduler is not to begin now, if this is one. */
function hindrance(stack: TaskStack, place: Place, start: Start): Term | undefined {
  const task = place.task as Task;
  stop(task, place, undefined);
  if (task.mustStop) return task.unwind(UNIT);
  const scheduler = schedulerOf(place);
  task.waker = scheduler;
  if (scheduler === undefined) {
    return lift(stack, task, (task.fork.policy as Combinator).waitAlone(task, start));
  }
  if (scheduler.isCalmAt(place) || place.doomed() === undefined) {
    return start === CHECK ? UNIT : undefined;
  }
  // Its fork may yet spare it, as a scope does its tasks while the body cleans up.
  task.context = currentContext();
  task.next = serving(task, start);
  task.wake(true);
  return scheduler.leaveFor(stack, place, scheduler.successor(place, task.fork));
}

/** `suspend`, as a term for anywhere inside the task. */
export function serving(task: Task, start: Start): Term {
  return defer((stack: TaskStack) => suspend(stack, placeOf(stack).within(task), start));
}

/** Goes on with `then` in the async context of a fork's host, and not in that of a task of it. */
export function restoring(fork: Fork, then: Term): Term {
  return defer((stack: TaskStack) => {
    const place = placeOf(stack);
    const scheduler = schedulerOf(place);
    if (scheduler === undefined) return then;
    const task = place.task as Task;
    task.shielded = true;
    task.at = undefined;
    task.next = then;
    task.context = fork.takeContext();
    return scheduler.leaveFor(stack, place, task);
  });
}

export function isWait(program: Term | undefined): boolean {
  return program?.type === "perform" && (program as Call<"perform", unknown>).callee === WAIT;
}

/** Whether a program is just a wait, which no handler will see. Its task needs no frames at all. */
export function isBare(program: Term | undefined, place: Place): boolean {
  return isWait(program) && !place.handled;
}

/** Begins a program that `isBare` as cleanup of the running task, if a scheduler reaches that. */
export function suspendShielded(stack: TaskStack, program: Term): Term | undefined {
  const place = placeOf(stack);
  if (place.root === undefined || !isBare(program, place)) return undefined;
  return suspend(stack, place.with(true), (program as Call<"perform", unknown>).args[0] as Start);
}

export function schedulerOf({ root }: Place): Scheduler | undefined {
  return root?.fork.policy as Scheduler | undefined;
}

/** Notes that a task has stopped at a place: at a fork, or else at a wait. */
export function stop(task: Task, place: Place, at: Fork | undefined): void {
  task.shielded = place.inCleanup;
  task.at = at;
  if (at === undefined) {
    task.dequeue();
  } else {
    at.host = task;
    at.watched = place.watched;
  }
}

/**
 * Notes that each task around a place stands at the fork of the next, and gives the innermost of
 * those that must be unwound.
 */
function link(place: Place): Task | undefined {
  let task = place.task as Task;
  let doomed = task.at !== undefined && task.mustStop ? task : undefined;
  for (let { outer } = place; outer?.task !== undefined; outer = outer.outer) {
    stop(outer.task, outer, task.fork);
    task = outer.task;
    if (task.mustStop) doomed ??= task;
  }
  return doomed;
}

/** Takes the place of the event loop: it sees each wait begin, lets it end, and calls `proceed`. */
export interface Guide {
  /** `stack` has the task on it, unless that is `isBare` or is where no scheduler reaches. */
  begin(task: Task, start: Start, owner: Owner, stack?: TaskStack): Pending;
  /** The time by its own clock. */
  now(): number;
}

/** The guide of the run that a place is in, even beyond the reach of its scheduler. */
export function guideAt(innermost: Place): Guide | undefined {
  let place: Place | undefined = innermost;
  while (place !== undefined && place.root === undefined) place = place.outer;
  return place && schedulerOf(place)?.guide;
}

export class Scheduler implements Policy, Waker {
  readonly root = new Task(new Fork(this), undefined, undefined, RUN);
  guide: Guide | undefined = undefined;
  /** The place of the top of the stack, when it was last left. */
  private place = NOWHERE;
  private next: Task | undefined = undefined;
  /** `alone` is from when the task at `place` has gone straight on, until any other is woken. */
  private state: "idle" | "alone" | "busy" = "busy";
  /** How many of the tasks' waits a promise may end. */
  private promises = 0;
  private pace: Pace | undefined = undefined;
  private readonly resume = defer((stack: TaskStack) => {
    const { root, place, next } = this;
    this.next = undefined;
    if (stack.attach === undefined) return putBack(stack, root, entering(place, next as Task));
    putBack(stack, root, UNIT);
    return place.task === next ? (next as Task).resumption() : enter(stack, place, next as Task);
  });

  constructor(
    /** Evaluates a term on an empty stack. */
    private readonly run: (term: Term) => void,
    private readonly canStop: boolean,
  ) {}

  /** Runs the program up to its first wait. */
  start(program: Term): void {
    this.root.frames = undefined;
    this.run(new Nesting("delimit", program, this.root));
    this.drain();
  }

  /** Whether the tree is as it was at the last wait, so that a wait here need not walk it. */
  isCalmAt(place: Place): boolean {
    return this.state === "alone" && place === this.place && !(place.task as Task).fork.open;
  }

  private canCancel(task: Task): boolean {
    return !task.shielded && (this.canStop || task !== this.root);
  }

  private begin(task: Task, start: Start, stack?: TaskStack): void {
    if (this.guide !== undefined) {
      task.waker = undefined;
      task.park(this.guide.begin(task, start, task, stack));
      return;
    }
    const pending = begin(start, task, this.canCancel(task));
    if (pending.mayBePromise && pending.state === "waiting") this.promises++;
    task.waker = this;
    task.park(pending);
  }

  /** Begins the wait of the task at `place`, and leaves the stack. */
  wait(stack: TaskStack, place: Place, start: Start): Term {
    const task = place.task as Task;
    task.shielded = place.inCleanup;
    // If only its promise can wake it, the callback of that will have its context.
    const isSure = !this.canCancel(task) && !start?.[BEGIN] && this.guide === undefined;
    task.context = isSure ? undefined : currentContext();
    this.begin(task, start, stack);
    if (!this.isCalmAt(place)) return this.leaveFor(stack, place, this.successor(place, task.fork));
    task.fork.latest = undefined;
    return this.leaveFor(stack, place, undefined);
  }

  /** Begins a new task that `isBare`. */
  beginBare(task: Task): void {
    const start = (task.next as Call<"perform", unknown>).args[0] as Start;
    task.next = undefined;
    if (start?.[BEGIN]) this.begin(task, start);
    else currentContext().runInAsyncScope(this.begin, this, task, start);
  }

  /** Runs the tasks of a fork that stands on top of the stack. */
  stand(stack: TaskStack, place: Place, fork: Fork): Term {
    stop(place.task as Task, place, fork);
    for (;;) {
      const task = this.successor(place, fork);
      // While the host's context is the current one, a new task can start with no change of it.
      if (
        fork.context !== undefined ||
        task?.fork !== fork ||
        task.frames !== null ||
        task.context !== undefined
      ) {
        fork.keepContext();
        return this.leaveFor(stack, place, task);
      }
      if (!isBare(task.next, place)) return launch(task);
      this.beginBare(task);
    }
  }

  /** The task to go on with, now that the one at `place` has stopped. It is at or outside `from`. */
  successor(place: Place, from: Fork): Task | undefined {
    this.state = "busy";
    const doomed = link(place);
    if (doomed === undefined) return choose(from);
    // The forks that are passed over may have more to run, if they are spared.
    if (doomed.at !== from) from.host?.wake(true);
    doomed.dequeue();
    return doomed;
  }

  leaveFor(stack: TaskStack, place: Place, next: Task | undefined): Term {
    this.place = place;
    this.next = next;
    return lift(stack, this.root, UNIT);
  }

  /** Promises that settle together wake their tasks together, so only the last goes straight on. */
  takes(task: Task, pending: Pending): boolean {
    const isLast = pending.mayBePromise && --this.promises === 0 && pending instanceof Promised;
    const goesOn =
      isLast && this.state === "idle" && pending.state !== "cancelled" && !this.isOverdue();
    const isAlone = goesOn && this.place.task === task;
    if (!isAlone && task.frames) task.context ??= currentContext();
    if (!goesOn) return false;
    if (isAlone) {
      this.state = "alone";
      this.next = task;
      // A promise's callback is in the context of the task that waits for it.
      this.run(this.resume);
    } else {
      this.state = "busy";
      task.wake(false);
      this.next = choose(this.root.fork);
    }
    this.drain();
    return true;
  }

  woken(): void {
    if (this.state === "idle" && this.guide === undefined) SETTLED.then(() => this.goOn());
    this.state = "busy";
  }

  /** Runs tasks until none is ready. */
  proceed(): void {
    this.next = choose(this.root.fork);
    this.drain();
  }

  end(_root: Task, outcome: Outcome): Term {
    this.pace?.stop();
    this.place = NOWHERE;
    return outcome.type === "unwind" && outcome.target === this.root ? UNIT : outcome;
  }

  serve(task: Task, start: Start): Term {
    return serving(task, start);
  }

  private isOverdue(): boolean {
    this.pace ??= new Pace();
    return this.pace.isOverdue();
  }

  private goOn(): void {
    if (this.isOverdue()) this.pace?.hold(() => this.goOn());
    else this.proceed();
  }

  private drain(): void {
    for (let task = this.next; task !== undefined; task = this.next) {
      const fork = task.frames === null && task.context === undefined ? task.fork : task.at;
      const context = fork?.takeContext() ?? task.context ?? currentContext();
      context.runInAsyncScope(this.run, undefined, this.resume);
    }
    this.root.fork.begun = undefined;
    this.state = "idle";
  }
}
