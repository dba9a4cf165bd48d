// The tree of tasks. README.md in this folder draws it, and gives the invariants.
import type { Clause, Definition } from "../program/definition.js";
import { ASYNC } from "../program/effect.js";
import type { Operation } from "../program/operation.js";
import { returning, type Term, throwing, UNIT } from "../program/term.js";
import type { Outcome } from "../stack/delimiter.js";
import { Installed } from "../stack/installed.js";
import type { Request } from "../stack/request.js";
import { type Context, currentContext } from "./context.js";
import type { Owner, Pending, Start } from "./pending.js";

/** What the owner of a fork decides about its tasks. */
export interface Policy {
  /** Whether it is a failure that ends the tasks, so that the rejections of the same moment count (rule 23). */
  readonly endsByFailure?: boolean;
  /** Takes the outcome of a task that has ended, and gives the term for where the fork stands. */
  end(task: Task, outcome: Outcome): Term;
  /** Learns that a task is ready, while no host stands at the fork to be woken for it. */
  woken(): void;
  /** The term for a wait that no `tail` clause has served. It is evaluated at the operation. */
  serve(task: Task, start: Start): Term;
}

/** The policy of every fork but a run's own. Its terms are evaluated where the fork stands. */
export interface Combinator extends Policy {
  /** Runs its tasks. `end` gives this for as long as there is more to do. */
  readonly drive: Term;
  /** The host's turn, while the fork has tasks but is to run none. */
  readonly rest: Term;
  /** A new task to start now, if there is one. It is asked only while the fork is `open`. */
  admit(): Task | undefined;
  /** Begins a wait of a task that is off the stack, where no scheduler can. */
  waitAlone(task: Task, start: Start): Term;
}

/** A place where tasks hang from a stack. It is one class, so that walking the tree stays fast. */
export class Fork {
  /** The task whose stack it stands on. That holds only while the task is `at` it. */
  host: Task | undefined = undefined;
  /** The last of its live tasks, which are linked in the order of starting. */
  youngest: Task | undefined = undefined;
  /** Its part of the run queue: those of its tasks that can run, or that have one below that can. */
  first: Task | undefined = undefined;
  last: Task | undefined = undefined;
  open = false;
  /** Whether a handler of `Async` in its host is to see it wait. */
  watched = false;
  /** Whether a `multi` handler may copy it, so that it can learn of waits only through `sync`. */
  recorded = false;
  /** Whether the handler outside has refused to wait, so that even cleanup cannot. */
  refused = false;
  /** How often its tasks have woken one another since it last gave way. */
  turns = 0;
  /** What the signals of its cancelled waits are given. */
  reason: unknown = undefined;
  /** The host's async context, which new tasks start in. It has none while that is the current one. */
  context: Context | undefined = undefined;
  /** What its tasks have begun since it last waited: the latest, and all that a handler watches. */
  latest: Pending | undefined = undefined;
  begun: Pending[] | undefined = undefined;

  constructor(readonly policy: Policy) {}

  /** Call before other code than the host's runs on top of it. */
  keepContext(): void {
    this.context ??= currentContext();
  }

  /** Gives up its context, which is about to be entered. */
  takeContext(): Context {
    const context = this.context ?? currentContext();
    this.context = undefined;
    return context;
  }
}

/** As much of a scheduler as a task needs. */
export interface Waker {
  /** Learns that a wait has ended, and says whether it has dealt with the task. */
  takes(task: Task, pending: Pending): boolean;
}

const BASE: Definition = /* @__PURE__ */ baseOf([], []);

export function baseOf(effects: Definition["effects"], clauses: Definition["clauses"]): Definition {
  const [init, onReturn] = [undefined, undefined];
  return { effects, clauses, multi: false, shallow: false, init, onReturn, born: 0 };
}

/** A task, which is also the delimiter at the base of its frames. */
export class Task extends Installed implements Owner {
  /** What it waits for: a wait of its own, or the tasks of a fork. With neither, it can run. */
  pending: Pending | undefined = undefined;
  at: Fork | undefined = undefined;
  /** Whether it stopped inside cleanup, which nothing interrupts. */
  shielded = false;
  /** Once set, it is unwound at every wait outside cleanup, and its result is not delivered. */
  cancelled = false;
  reason: unknown = undefined;
  /** Its frames while they are off the stack, or `null` before it has any. */
  frames: unknown = null;
  /** The async context that it goes on in. With none, a new task starts in that of its fork. */
  context: Context | undefined = undefined;
  /** Whether it is its host's own work, as a scope's body is, so that the host goes on in its context. */
  isHostsOwn = false;
  waker: Waker | undefined = undefined;
  older: Task | undefined;
  younger: Task | undefined = undefined;
  /** Its neighbours in the queue. */
  before: Task | undefined = undefined;
  after: Task | undefined = undefined;
  /** Whether it goes even before a task that has yet to start. */
  ahead = false;

  constructor(
    readonly fork: Fork,
    /** What it goes on with, if it waits for nothing. At first that is its program. */
    public next: Term | undefined,
    /** For the policy: what it knows the task by. */
    readonly tag: unknown,
    definition = BASE,
  ) {
    super(definition, undefined, undefined);
    this.older = fork.youngest;
    if (fork.youngest !== undefined) fork.youngest.younger = this;
    fork.youngest = this;
  }

  get ended(): boolean {
    return this.younger === this;
  }

  get mustStop(): boolean {
    return this.cancelled && (!this.shielded || this.fork.refused);
  }

  get latest(): Pending | undefined {
    return this.fork.latest;
  }

  track(pending: Pending): void {
    const { fork } = this;
    if (!pending.isReported) fork.latest = pending;
    if (!pending.isWatched) return;
    fork.begun ??= [];
    fork.begun.push(pending);
  }

  post(pending: Pending): void {
    if (!this.waker?.takes(this, pending)) this.wake(false, pending.isBetweenTasks ? 1 : 0);
  }

  /** Leaves it at a wait that has begun, which may have cancelled it as it did. */
  park(pending: Pending): void {
    this.pending = pending;
    if (this.mustStop) pending.abort(this.reason);
  }

  /** The first half of `cancel`, which calls no code of the user's. */
  mark(reason: unknown): void {
    if (!this.cancelled) this.reason = reason;
    this.cancelled = true;
  }

  cancel(reason: unknown): void {
    this.mark(reason);
    if (!this.mustStop) return;
    if (this.pending !== undefined) this.pending.abort(this.reason);
    else if (this.at !== undefined) this.wake(false);
  }

  /** Puts it in the queue, at the back or `ahead` of all, and with it each task that it is below. */
  wake(ahead: boolean, turns = 0): void {
    for (let task: Task | undefined = this; task !== undefined; ) {
      const fork: Fork = task.fork;
      if (ahead) task.dequeue();
      else if (task.before !== undefined || fork.first === task) return;
      task.link(ahead ? undefined : fork.last, ahead ? fork.first : undefined);
      task.ahead = ahead;
      fork.turns += turns;
      task = fork.host?.at === fork ? fork.host : undefined;
      if (task === undefined) fork.policy.woken();
    }
  }

  dequeue(): void {
    const { fork, before, after } = this;
    if (before !== undefined) before.after = after;
    else if (fork.first === this) fork.first = after;
    else return;
    if (after !== undefined) after.before = before;
    else fork.last = before;
    this.before = this.after = undefined;
  }

  /** The term to go on with, on top of its frames. */
  resumption(): Term {
    const { pending, at, next, mustStop } = this;
    this.pending = this.at = this.next = undefined;
    // Rule 23: a cancelled task's promise may add to a failure, but cannot undo any other outcome.
    if (pending?.state === "rejected" && (!mustStop || this.fork.policy.endsByFailure)) {
      return throwing(pending.value);
    }
    if (!mustStop) {
      if (next !== undefined) return next;
      if (pending !== undefined) return returning(pending.value);
      return ((at as Fork).policy as Combinator).rest;
    }
    if (at !== undefined) at.reason ??= this.reason;
    return this.unwind(UNIT);
  }

  override isPlain(_operation: Operation): this is Installed {
    return false;
  }

  override leave(outcome: Outcome): Term {
    const { fork, older, younger } = this;
    if (older !== undefined) older.younger = younger;
    if (younger !== undefined) younger.older = older;
    else fork.youngest = older;
    this.dequeue();
    if (this.isHostsOwn && this.frames !== null) fork.context = undefined;
    this.younger = this;
    this.older = this.at = this.context = this.waker = this.place = undefined;
    return fork.policy.end(this, outcome);
  }

  protected override meet(request: Request): Clause | undefined {
    const clause = super.meet(request);
    // A tail clause further out may wait, and that wait is this task's (rule 17).
    request.atOperation = true;
    if (request.operation.effect === ASYNC && (clause !== undefined || !this.handlesAsync)) {
      request.fallback ??= this.fork.policy.serve(this, request.args[0] as Start);
    }
    return clause;
  }

  private link(before: Task | undefined, after: Task | undefined): void {
    this.before = before;
    this.after = after;
    if (before !== undefined) before.after = this;
    else this.fork.first = this;
    if (after !== undefined) after.before = this;
    else this.fork.last = this;
  }
}
