// The tasks of `forEach` and of `mapping`.
import { fx } from "@reprise/core";
import { placeOf, restoring, Task } from "@reprise/core/async/internal";
import { termOf } from "@reprise/core/internal";
import { Nesting, type Term, UNIT } from "@reprise/core/machine";
import { both, type Either, reached, type Work } from "../terms.js";
import { checkpoint } from "./cancellation.js";
import { type Exit, onExit } from "./on-exit.js";
import { END, isPlain, LATER, type Pass } from "./source.js";
import { breathe, STREAK } from "./start.js";
import { Supervisor, supervise, together } from "./supervisor.js";

export interface Job {
  /** Names the callback in an error. */
  readonly place: string;
  readonly each: (item: unknown, index: number) => unknown;
  readonly limit: number;
  readonly sink?: Sink;
}

/** Where results go. Each step has a form for where `isPlain` holds, and one for anywhere. */
export interface Sink {
  /** Whether another item may start. */
  readonly isClear: boolean;
  readonly room: Work;
  add(result: unknown, index: number): unknown;
  give(result: unknown, index: number): Work;
}

/** Another task starts when all are busy. */
class Workers extends Supervisor {
  pulled = 0;
  private working = 0;

  constructor(
    readonly items: Pass,
    readonly job: Job,
  ) {
    super();
    this.fork.open = true;
  }

  admit(): Task | undefined {
    if (this.working === this.job.limit || this.closing) return undefined;
    return new Task(this.fork, new Worker(this).round, this.working++);
  }

  protected ended(): void {
    this.working--;
  }
}

/**
 * Pulls an item and runs it, again and again. The fork is shut while a worker is pulling, and for
 * good once there are no more items. As a generator it would take twice as long for a quick item,
 * since each of its steps would be a `yield*` of its own.
 */
class Worker {
  private index = -1;
  private result: unknown = undefined;
  readonly round: Term = reached((stack) => this.handOver(isPlain(placeOf(stack))));
  /** The next item must not see what this one has put in its async context. */
  private readonly afresh: Term;

  constructor(private readonly team: Workers) {
    this.afresh = restoring(team.fork, this.round);
  }

  private handOver(plain: boolean): Either {
    const { index, result, team } = this;
    const { sink } = team.job;
    team.fork.keepContext();
    this.result = undefined;
    if (index < 0 || sink === undefined) return this.next(plain);
    if (!plain) return sink.give(result, index).flatMap(() => both(this.next(false)));
    sink.add(result, index);
    return this.next(true);
  }

  private next(plain: boolean): Either {
    const { team } = this;
    const { fork, items, job } = team;
    if (!fork.open) return UNIT;
    fork.open = false;
    this.index = team.pulled++;
    const isTired = this.index % STREAK === STREAK - 1;
    if (plain && !isTired && job.sink?.isClear !== false) {
      const item = items.poll !== undefined ? items.poll() : LATER;
      return item === LATER ? items.pull().flatMap(this.start) : this.start(item);
    }
    const ready = job.sink?.room ?? checkpoint();
    return (isTired ? breathe().flatMap(() => ready) : ready)
      .flatMap(() => items.pull())
      .flatMap(this.start);
  }

  private readonly start = (item: unknown): Work => {
    if (item === END) return both(UNIT);
    const { fork, job } = this.team;
    const { each } = job;
    fork.open = true;
    return both(new Nesting("flatMap", termOf(each(item, this.index), job.place), this.finish));
  };

  private readonly finish = (result: unknown): Term => {
    this.result = result;
    return this.afresh;
  };
}

/** Does a job for each item of a source. */
export function workThrough(source: Work<Pass>, job: Job): Work {
  return reading(source, (items) => supervise(() => new Workers(items, job)));
}

/** Opens a source for `use`, and closes it however that ends. */
export function reading(source: Work<Pass>, use: (items: Pass) => Work): Work {
  return source.flatMap((items) => onExit(use(items), (exit) => close(items, exit)));
}

const close = /* @__PURE__ */ fx(function* (items: Pass, exit: Exit<unknown>) {
  try {
    yield* items.close();
  } catch (error) {
    throw exit.kind === "threw" ? together([exit.error, error]) : error;
  }
});
