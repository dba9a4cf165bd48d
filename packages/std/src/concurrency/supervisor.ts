// What `all`, `race`, `any`, `timeout`, `forEach` and `scope` have in common: a fork that ends only
// when its tasks have, and throws whatever they threw. Core's scheduler runs the tasks.

import {
  type Combinator,
  Fork,
  launch,
  type Place,
  placeOf,
  restoring,
  type Start,
  schedulerOf,
  serving,
  type Task,
} from "@reprise/core/async/internal";
import { asCleanup } from "@reprise/core/internal";
import { type Outcome, returning, type Term, throwing, UNIT } from "@reprise/core/machine";
import { isA } from "../errors.js";
import { both, reached, trapping, type Work } from "../terms.js";
import { checkpoint } from "./cancellation.js";
import { openInbox } from "./inbox.js";
import { Lookout } from "./lookout.js";

export type Ending = "returned" | "threw" | "cancelled";

/** Runs a new supervisor each time. That is a point of cancellation. */
export function supervise(make: (place: Place) => Supervisor): Work {
  return reached((stack) => {
    const place = placeOf(stack);
    if (!place.recorded && place.doomed() === undefined) return make(place).run();
    return checkpoint().flatMap(() => {
      if (!place.recorded) return both(make(place).run());
      return openInbox().flatMap((reader) => {
        const supervisor = make(place);
        supervisor.lookout.read(reader);
        return both(supervisor.run());
      });
    });
  });
}

export abstract class Supervisor implements Combinator {
  readonly fork = new Fork(this);
  /** Once set, the tasks that are left are cancelled. */
  closing = false;
  endsByFailure = false;
  protected result: unknown = undefined;
  /** Each error, with the outcome that first brought it, which has its trace. */
  private errors: Map<unknown, Outcome> | undefined = undefined;
  /** An unwinding that has come to the fork, and goes on once the tasks have ended. */
  private unwinding: Outcome | undefined = undefined;
  /** The tasks that must end before the next step of closing. There are none before the first. */
  awaited: Task[] | undefined = undefined;
  private own: Lookout | undefined = undefined;

  /** Runs tasks until it is time for the next step of closing. */
  readonly drive: Term = reached((stack) => {
    if (this.isOver()) return UNIT;
    const place = placeOf(stack);
    const scheduler = schedulerOf(place);
    if (scheduler === undefined || this.fork.recorded) return this.lookout.step();
    return scheduler.stand(stack, place, this.fork);
  });

  abstract admit(): Task | undefined;

  protected abstract ended(task: Task, ending: Ending, value: unknown): void;

  /** The next step of closing: some tasks to cancel together, or cleanup to run. */
  protected nextToClose(): Task[] | Term {
    return this.live();
  }

  /** Whether this error of a task leaves the others running. */
  protected tolerates(_task: Task, _error: unknown): boolean {
    return false;
  }

  /** How it ends, given how it would. */
  protected conclude(outcome: Outcome): Outcome {
    return outcome;
  }

  run(): Term {
    return this.closingAfter(this.drive);
  }

  get failed(): boolean {
    return this.errors !== undefined;
  }

  get lookout(): Lookout {
    this.own ??= new Lookout(this);
    return this.own;
  }

  get rest(): Term {
    return this.lookout.rest();
  }

  waitAlone(task: Task, start: Start): Term {
    return this.lookout.begin(task, start);
  }

  woken(): void {
    this.own?.woken();
  }

  serve(task: Task, start: Start): Term {
    return serving(task, start);
  }

  end(task: Task, outcome: Outcome): Term {
    const { type, value } = outcome;
    if (type === "throw" && !this.tolerates(task, value)) this.fail(outcome);
    if (type === "throw") this.ended(task, "threw", value);
    else if (type === "return" && !task.cancelled) this.ended(task, "returned", value);
    else this.ended(task, "cancelled", undefined);
    if (type === "unwind" && outcome.target !== task) return outcome;
    return this.isOver() ? UNIT : this.drive;
  }

  fail(thrown: Outcome): void {
    this.errors ??= new Map();
    if (!this.errors.has(thrown.value)) this.errors.set(thrown.value, thrown);
    this.fork.reason ??= thrown.value;
    this.endsByFailure ||= !this.closing;
    this.closing = true;
  }

  /** The tasks that have not ended, the latest first. */
  live(): Task[] {
    const { youngest } = this.fork;
    // The first `push` onto an empty array makes room for 17.
    const tasks = youngest !== undefined ? [youngest] : [];
    for (let task = youngest?.older; task !== undefined; task = task.older) tasks.push(task);
    return tasks;
  }

  private isOver(): boolean {
    const { awaited, fork } = this;
    if (awaited === undefined) return this.closing || (fork.youngest === undefined && !fork.open);
    while (awaited.length > 0 && awaited[awaited.length - 1].ended) awaited.pop();
    return awaited.length === 0;
  }

  private closingAfter(term: Term): Term {
    return trapping(term, (outcome) => this.close(outcome));
  }

  /** One step of closing. An abort from a task's cleanup comes here too, and loses no step. */
  private close(outcome: Outcome): Term {
    const { fork } = this;
    if (outcome.type === "throw") this.fail(outcome);
    if (outcome.type === "unwind") this.unwinding = outcome;
    this.closing = true;
    fork.open = false;
    if (fork.refused && fork.youngest !== undefined) {
      this.condemn(this.live());
    }
    while (this.isOver()) {
      const step = this.nextToClose();
      if (!Array.isArray(step)) return this.closingAfter(step);
      if (step.length > 0) this.condemn(step);
      else return fork.context !== undefined ? restoring(fork, this.last()) : this.last();
    }
    return this.closingAfter(this.awaiting());
  }

  /** Runs tasks until those that it expects have ended. */
  protected awaiting(): Term {
    return asCleanup(this.drive, this.unwinding ?? UNIT);
  }

  /** Cancels tasks. They unwind before any other task runs, the latest first. */
  private condemn(tasks: Task[]): void {
    // All are marked first, since the abort of one wait may call into another task's code.
    for (const task of tasks) task.mark(this.fork.reason ?? this.own?.reason);
    for (const task of tasks) task.cancel(undefined);
    this.expect(tasks);
    // One that is just a wait has nothing to unwind.
    for (const task of tasks) {
      if (task.frames === null && task.pending?.state !== "rejected") launch(task);
    }
  }

  protected expect(tasks: Task[]): void {
    this.awaited = tasks;
    for (let i = tasks.length - 1; i >= 0; i--) {
      if (tasks[i].mustStop || tasks[i].next !== undefined) tasks[i].wake(true);
    }
  }

  private last(): Term {
    const { errors, unwinding } = this;
    if (errors === undefined) return unwinding ?? this.conclude(returning(this.result));
    const [first, second] = errors.values();
    const error = this.conclude(second ? throwing(together([...errors.keys()])) : first);
    return unwinding !== undefined ? asCleanup(error, unwinding) : error;
  }
}

/** One error that holds several, in the order in which they happened. */
export function together(errors: unknown[]): AggregateError {
  const [first] = errors;
  const summary = isA(Error, first) ? `, the first of them ${first.name}: ${first.message}` : "";
  return new AggregateError(errors, `${errors.length} errors happened together${summary}`);
}
