import { type Async, type Computation, type Program, wait } from "@reprise/core";
import type { Task } from "@reprise/core/async/internal";
import { type Site, startingAt } from "@reprise/core/internal";
import { type Outcome, type Term, throwing } from "@reprise/core/machine";
import { needNumber } from "../arguments.js";
import { TimeoutError } from "../errors.js";
import { computationOf } from "../program.js";
import { both, type Work } from "../terms.js";
import type { AnyProgram } from "../types.js";
import { overdue } from "./overdue.js";
import { Race } from "./race.js";
import { type Ending, supervise, together } from "./supervisor.js";
import { timerFor } from "./timer.js";
import { unseen } from "./watcher.js";
import { type Whereabouts, whereaboutsOf } from "./whereabouts.js";

/** The tags of its tasks. */
const TIMER = 0;
const BODY = 1;

function isTimer({ task }: Whereabouts): boolean {
  return task?.tag === TIMER && task.fork.policy instanceof Deadline;
}

export class Deadline extends Race {
  /** An error of cleanup that is to come before its own. */
  leader: { readonly error: unknown } | undefined = undefined;
  private missed: TimeoutError | undefined = undefined;
  private where: (() => Site[]) | undefined = undefined;

  constructor(
    private readonly ms: number,
    programs: Work[],
  ) {
    super(programs);
  }

  override admit(): Task {
    const task = super.admit() as Task;
    task.isHostsOwn = task.tag === BODY;
    return task;
  }

  override end(task: Task, outcome: Outcome): Term {
    const fires = task.tag === TIMER && !this.closing;
    const next = super.end(task, outcome);
    const body = this.fork.youngest;
    if (!fires || body === undefined) return next;
    const looking = whereaboutsOf(body).flatMap((found) => {
      this.where = overdue(found, isTimer);
      return both(next);
    });
    return both(looking);
  }

  protected override ended(task: Task, ending: Ending, value: unknown): void {
    if (task.tag === TIMER && !this.closing) {
      this.missed = new TimeoutError(`The program took more than ${this.ms} ms.`);
      this.fork.reason = this.missed;
    }
    super.ended(task, ending, value);
  }

  protected override conclude(outcome: Outcome): Outcome {
    const { missed, where, leader } = this;
    if (missed === undefined) return outcome;
    if (where !== undefined) startingAt(missed, where());
    if (outcome.type !== "throw") return throwing(missed);
    const { value: error } = outcome;
    const leads = leader !== undefined && Object.is(leader.error, error);
    return throwing(together(leads ? [error, missed] : [missed, error]));
  }
}

/**
 * Cancels a program that takes more than `ms` milliseconds, and throws `TimeoutError` when its
 * cleanup has ended. The error's `stack` says what the program was waiting for, and where.
 *
 * @example
 * const response = yield* timeout(5000, wait((signal) => fetch(url, { signal })));
 */
export function timeout<A, E = never>(
  ms: number,
  program: Program<A, E>,
): Computation<A, E | Async>;
export function timeout(ms: number, program: AnyProgram): unknown {
  needNumber("timeout's time", ms);
  const body = computationOf(program, "timeout");
  const timer = timerFor(Math.max(0, ms));
  return supervise(({ handled }) => {
    return new Deadline(ms, [handled ? unseen(timer) : (wait(timer) as Work), body]);
  });
}
