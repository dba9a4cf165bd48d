// Multi-shot by replay (rules 12 to 14). A `multi` handler's journal records what the body asks of
// the outside. A replay runs the body again, answered from the record, up to the operation that is
// being resumed.
import { ReplayError } from "../program/errors.js";
import { moment, type Operation } from "../program/operation.js";
import { defer, Nesting, type Term, throwing } from "../program/term.js";
import type { Delimiter, Outcome, Recorder, Unwinding } from "../stack/delimiter.js";
import { Installed, type Surroundings } from "../stack/installed.js";
import { running } from "../stack/origin.js";
import type { Request } from "../stack/request.js";
import { Suspension } from "../stack/suspension.js";
import { isPrimitive } from "./contents.js";
import { type Asked, Entry, isRefusal, isSame, type Stretch, show, wasRefused } from "./entry.js";
import { escorted } from "./escort.js";
import { hasGift } from "./gifts.js";
import { Ledger } from "./ledger.js";
import { questionOf } from "./question.js";
import type { Exchange } from "./recall.js";
import { replays } from "./report.js";
import { type Offer, Run } from "./run.js";
import { Undecided } from "./substitute.js";
import { isPaired } from "./verbatim.js";

/** What a backend keeps about the objects of a body, if resumptions share them. */
export interface Heap {
  /** Control leaves the body with a question, until it is `answered`. True if no argument can be the body's. */
  asks(operation: Operation, args: unknown[]): boolean;
  answered(): void;
}

const DETERMINISM =
  "The body must be deterministic: put the clock, random numbers and shared state in sync or in a handler outside.";

export class Journal implements Recorder {
  record: Entry | undefined = undefined;
  /** Why the body cannot be replayed to this point, if it cannot. */
  fault: string | undefined = undefined;
  /** Whether the body has detached a one-shot continuation, which copies could not share. */
  hasOneShot = false;
  /** Whether an answer has brought back a gift, of which only a replay can make another. */
  opaque = false;
  /** `Suspension.detachedOneShots` when control last went into the body. */
  entered = Suspension.detachedOneShots;
  /**
   * An abort to a handler in the body, which a tail clause outside has set off. If that is how the
   * clause ends, a replay must abort to its own copy of the handler, so it performs it `again`.
   */
  raised: { unwinding: Term; again: Term } | undefined = undefined;
  /** During a replay, the entries still to come, last first. */
  script: Entry[] | undefined = undefined;
  /** During a replay: its copy of the handler, and the operation that it resumes. */
  replay: { handler: Installed; label: string } | undefined = undefined;
  heap: Heap | undefined = undefined;
  /** @internal Whether it goes with a part of a copy, and has no handler of the user's. */
  isEscort = false;
  private own: Run;
  /** The run whose question is open: its own, or that of a copy which runs inside this one. */
  private run: Run;
  /** The objects of the question that is open. */
  private offer: Offer | undefined;
  /** The `moment` when control last went into the body. */
  private since: number;
  private isRetired = false;

  constructor(
    readonly body: Term,
    /** The `era` that its handler began. */
    readonly era: number,
    original?: Journal,
  ) {
    this.own = original ? original.own : new Run(new Ledger(era));
    this.run = original ? original.run : this.own;
    this.offer = original?.offer;
    this.since = original ? original.since : tick();
  }

  observe(request: Request, visible: boolean, serves: boolean): void {
    questionOf(request).cross(this, visible, serves);
  }

  ended(outcome: Outcome): Outcome | undefined {
    if (this.own.hasObjects) {
      this.setRunning(false);
      this.own.rest(true);
    }
    if (!this.script) return undefined;
    const cause = `the body ended before it asked for ${show(this.script.pop() as Entry)}. ${DETERMINISM}`;
    const options = outcome.type === "throw" ? { cause: outcome.value } : undefined;
    return failure(this.replay?.label as string, cause, options);
  }

  copy(): Journal {
    const copy = new Journal(this.body, this.era, this);
    copy.record = this.record;
    copy.fault = this.fault;
    copy.hasOneShot = this.hasOneShot;
    copy.opaque = this.opaque;
    copy.isEscort = this.isEscort;
    return copy;
  }

  /** Takes back what has been recorded since `earlier` was copied from it. */
  returnTo(earlier: Journal): void {
    this.record = earlier.record;
    this.run = earlier.run;
    this.offer = earlier.offer;
    this.since = earlier.since;
    this.hasOneShot = earlier.hasOneShot;
  }

  /** Whether its record is all that there is to it: no object has left the body, and it can be replayed. */
  get isPlain(): boolean {
    return !this.own.hasObjects && this.fault === undefined && this.script === undefined;
  }

  /** A copy of it as it was when it was plain, and had this record. */
  asAt(record: Entry | undefined): Journal {
    const copy = new Journal(this.body, this.era, this);
    copy.record = record;
    copy.run = copy.own;
    copy.offer = undefined;
    return copy;
  }

  /** Takes a plain journal back to a record, and notes a value. */
  goOnFrom(record: Entry | undefined, operation: Operation, args: unknown[], reply: Term): void {
    this.record = new Entry(operation, args, reply, false, record);
    this.since = tick();
  }

  /** Control leaves the body with a question, from inside `depth` copies that it has resumed. */
  ask(operation?: Operation, args?: unknown[], depth = 0): void {
    if (this.entered !== Suspension.detachedOneShots) this.hasOneShot = true;
    if (this.own.hasObjects) this.setRunning(false);
    if (!args) return;
    const givesNothing = this.heap?.asks(operation as Operation, args) === true && depth === 0;
    const run = this.own.at(depth);
    if (run !== this.run) [this.run, this.offer] = [run, undefined];
    // What a replay asks is in the record already, except for its last question.
    if (this.script && this.script.length > 1) return;
    if (this.run.hasGiven || (!givesNothing && hasObject(args)))
      this.offer = this.run.offer(isPaired(operation as Operation, args) ? args : []);
  }

  /** The body stops at a `multi` operation of this journal's handler. This gives a copy of it. */
  pause(): Journal {
    if (this.own.hasObjects) this.own.rest(false);
    return this.copy();
  }

  /** The frames that stopped there go on, and are not copied. */
  goOn(): void {
    if (this.offer) this.run.goOnFrom(this.offer);
  }

  /** Whether a reply brings back an object that only a replay can make again. */
  needsReplay(reply: Term): boolean {
    return this.run.hasGiven && this.run.returnsGift(reply);
  }

  /** A reply from the outside, with this copy's objects in place of those of other copies. */
  adopt(operation: Operation, args: unknown[], reply: Term): Term {
    if (!this.run.hasGiven) return reply;
    try {
      return this.run.adopt(reply, isPaired(operation, args));
    } catch (error) {
      const cause = reasonOf(error);
      return throwing(new ReplayError(`${operation.label} cannot be answered in a copy: ${cause}`));
    }
  }

  /** Records a reply, and returns it as `adopt` does. */
  note(operation: Operation, args: unknown[], answer: Term): Term {
    this.answered();
    const given = this.adopt(operation, args, answer);
    const reply = given === this.raised?.unwinding ? this.raised.again : given;
    const own = reply.type === "unwind" && (reply as Unwinding).target.recorder === this;
    let detail: Exchange | Stretch | undefined;
    if (this.run.hasGiven) {
      const offer = this.offer?.args === args ? this.offer : undefined;
      detail = this.run.answer(offer, isPaired(operation, args) ? reply : undefined);
      if (detail && hasGift(detail.answered)) this.opaque = true;
    }
    if (isRefusal(operation, args)) detail = [this.since, moment.current];
    this.record = new Entry(operation, args, reply, own, this.record, detail);
    this.since = tick();
    // A body that serves the outside's waits runs while its own question is open.
    if (this.fault) this.ask();
    this.entered = Suspension.detachedOneShots;
    return given;
  }

  /** The term that replays the body up to `asked`, and resumes it there with `reply`. */
  rerun(original: Installed, local: unknown, { operation, args }: Asked, reply: Term): Term {
    if (this.fault) return failure(operation.label, this.fault);
    let exchange: Exchange | undefined;
    try {
      if (this.run.hasGiven && isPaired(operation, args))
        exchange = this.run.answerAgain(this.offer, reply);
    } catch (error) {
      return failure(operation.label, reasonOf(error));
    }
    const journal = this.copy();
    journal.run = journal.own = this.own.next();
    journal.offer = undefined;
    const handler = new Installed(original.definition, local, journal, original.origin);
    journal.script = [];
    journal.replay = { handler, label: operation.label };
    const last = new Entry(operation, args, reply, reply.type === "unwind", this.record, exchange);
    for (let entry: Entry | undefined = last; entry; entry = entry.previous) {
      journal.script.push(entry.for(handler));
    }
    if (replays.watchers.size > 0) {
      const causes = replays.causes.get(this) ?? [];
      const replay = { operation: operation.label, steps: journal.script.length, causes };
      for (const watcher of replays.watchers) watcher(replay);
    }
    const replay = new Nesting("delimit", this.body, handler);
    if (!journal.own.hasTwins) return replay;
    const whole = original.spent ? journal.escort(replay) : replay;
    journal.setRunning(true);
    return whole;
  }

  /** @internal A part of this copy needs an escort outside it, if it has twins, and in any other copy. */
  around(resumption: Term): Term {
    return defer((stack: Surroundings) => {
      let nearest: Journal | undefined;
      for (const one of stack.walk(false)) {
        const journal = journalOf(one as Delimiter);
        if (journal?.era === this.era) nearest = journal;
        if (nearest) break;
      }
      const needs = nearest ? nearest.own !== this.own : this.own.hasTwins;
      return needs ? this.escort(resumption) : resumption;
    });
  }

  private escort(term: Term): Term {
    const journal = this.copy();
    journal.isEscort = true;
    journal.setRunning(true);
    return escorted(term, journal);
  }

  /** @internal */
  retire(): void {
    this.setRunning(false);
    this.isRetired = true;
  }

  private answered(): void {
    this.heap?.answered();
    if (this.own.hasObjects && !this.isRetired) this.setRunning(true);
  }

  private setRunning(isRunning: boolean): void {
    const at = running.lastIndexOf(this);
    if (isRunning && at < 0) running.push(this);
    else if (!isRunning && at >= 0) running.splice(at, 1);
  }

  /** During a replay: the recorded reply to a request, or the end of the replay if it has strayed. */
  recall(request: Request, handler: object | undefined): Term {
    this.answered();
    const script = this.script as Entry[];
    const entry = script.pop() as Entry;
    if (script.length === 0) this.script = undefined;
    const arrives = script.length > 0 || handler === this.replay?.handler;
    const { operation, args } = request;
    if (isRefusal(operation, args))
      return wasRefused(entry, args) ? entry.reply : this.abandon(args[1] as string);
    if (!arrives || !isSame(entry, request)) {
      const cause = `the body asked for ${show(request)} where the record has ${show(entry)}.`;
      return this.abandon(`${cause} ${DETERMINISM}`);
    }
    return entry.detail || !this.script ? this.recallObjects(entry, request) : entry.reply;
  }

  private recallObjects(entry: Entry, { operation, args }: Asked): Term {
    const { run, script } = this;
    if (!entry.detail && !run.hasGiven) return entry.reply;
    try {
      const exchange = entry.detail as Exchange | undefined;
      const reply = exchange
        ? run.repeat(entry.args, args, entry.reply, exchange, !script)
        : entry.reply;
      if (!script) run.arrive();
      return reply;
    } catch (error) {
      return this.abandon(`at ${operation.label}, ${reasonOf(error)}`);
    }
  }

  /** Gives up the replay: the copy is unwound, and the resumption throws. */
  abandon(cause: string): Outcome {
    const { handler, label } = this.replay as NonNullable<Journal["replay"]>;
    this.script = undefined;
    this.fault = cause;
    return handler.unwind(failure(label, cause));
  }
}

/** The journal of a `multi` handler. The stack knows it only as a `Recorder`, and no other kind exists. */
export function journalOf(delimiter: Delimiter | undefined): Journal | undefined {
  return delimiter?.recorder as Journal | undefined;
}

function failure(label: string, cause: string, options?: ErrorOptions): Outcome {
  return throwing(new ReplayError(`${label} cannot be resumed again: ${cause}`, options));
}

function reasonOf(error: unknown): string {
  if (error instanceof Undecided) return `${error.reason}.`;
  throw error;
}

/** It wraps round, so that V8 can keep it as a small integer. */
function tick(): number {
  moment.current = (moment.current + 1) & 0x3fffffff;
  return moment.current;
}

function hasObject(args: unknown[]): boolean {
  for (let i = 0; i < args.length; i++) if (!isPrimitive(args[i])) return true;
  return false;
}
