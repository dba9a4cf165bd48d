import type { Clause, Self } from "../program/definition.js";
import { ContinuationError } from "../program/errors.js";
import { moment, type Operation, usedUp } from "../program/operation.js";
import { runnable } from "../program/program.js";
import { defer, Nesting, returning, type Term, throwing } from "../program/term.js";
import { dropped } from "./abandoned.js";
import { ClauseFrame } from "./clause-frame.js";
import { continuationOf, Resume } from "./continuation.js";
import { isOutcome, type Outcome, type Unwinding } from "./delimiter.js";
import { CLEANUP } from "./dependencies.js";
import type { Installed } from "./installed.js";
import { Origin, running } from "./origin.js";
import type { Request } from "./request.js";
import { ifSurrounded } from "./surroundings.js";

/**
 * A body that stands at an operation, cut loose from the stack at its handler. It is what `k` stands
 * for, and it decides who may resume the body, how often, and with which local.
 */
export class Suspension<Frames = unknown> {
  /** How many have been detached, which tells a `multi` handler whether its body has done so. */
  static detachedOneShots = 0;

  /** It lets go of this, of `frames` and of `request` once used, so that old ones form no chain. */
  handler: Installed | undefined;
  /** `this` in the clause. */
  self: Self;
  used = false;
  /** The `moment` of its use, if it is one-shot. */
  private usedAt = -1;
  detached = false;
  /** Whether its clause has ended, and if so whether that dropped it unused, which unwound it. */
  ended: boolean | "dropped" = false;
  /** The operation's arguments, for as long as the body may yet be unwound. */
  private args: unknown[] | undefined = undefined;
  private origin: Origin | undefined = undefined;

  constructor(
    private readonly backend: string,
    readonly operation: Operation,
    handler: Installed,
    /** The backend's own form of the stack, from the operation to the handler. */
    public frames: Frames | undefined,
    /** The usual operation has none. */
    public request?: Request,
  ) {
    this.handler = handler;
    this.self = handler.self;
  }

  /** Whether it can be resumed more than once. */
  get multi(): boolean {
    return false;
  }

  /**
   * Calls the clause, and returns the term to evaluate where the handler stood. With no `request`,
   * that is a `resume` term only if the clause has ended in `k(value)`. It is then claimed already:
   * the backend puts the frames back as they were, and goes on with its reply.
   */
  start(clause: Clause, args: unknown[]): Term {
    const { run } = clause;
    const { request } = this;
    const handler = this.handler as Installed;
    const k = this.enter(clause);
    const { self } = this;
    try {
      // V8 inlines a call of known length, and sends a spread through a builtin.
      const result =
        args.length === 0
          ? run.call(self, k)
          : args.length === 1
            ? run.call(self, k, args[0])
            : run.call(self, k, ...args);
      const own = result instanceof Resume && result.suspension === this;
      if (!own || result.how !== undefined || request !== undefined || this.used || handler.spent) {
        return this.watch(result, args);
      }
      this.take(handler);
      return result;
    } catch (error) {
      return this.watch(throwing(error), args);
    }
  }

  /** Makes the `this` of the clause, and returns its `k`. */
  enter({ shallow }: Clause): unknown {
    const handler = this.handler as Installed;
    if (shallow === true || handler.definition.shallow) handler.spend();
    if (running.length > 0) this.origin = new Origin();
    this.self = { local: handler.self.local };
    return continuationOf(this, this.request?.dependencies?.sources.has(CLEANUP) === true);
  }

  /** In place of `start`: evaluates the rest of a tail clause, and resumes with its outcome. */
  resumeAfter(rest: Term): Term {
    const resume = (outcome: Outcome): Term => new Resume(this, outcome, "checked");
    return this.watch(new Nesting("trap", rest, resume));
  }

  /**
   * Asks to carry out a resumption. If nothing comes back, the backend puts back the `frames`, which
   * it must have read first, and evaluates the reply. Otherwise it evaluates what comes back.
   */
  claim(resume: Resume, backend: string): Term | undefined {
    // The rare cases are apart, so that this stays small enough for V8 to inline.
    const { handler } = this;
    const late = this.ended !== false && !this.detached && resume.how !== "checked";
    if (handler === undefined || late || backend !== this.backend)
      return this.refuse(backend, late);
    const escorted = this.detached ? this.origin?.escort(resume) : undefined;
    if (escorted !== undefined) return escorted;
    if (resume.how === "discard" || this.request !== undefined) return this.claimInFull(resume);
    this.take(handler);
    return undefined;
  }

  detach(): void {
    if (this.ended && !this.detached) throw this.expired();
    if (!this.multi) Suspension.detachedOneShots++;
    this.detached = true;
  }

  /** The reply that unwinds the body, and goes on with `then` where the handler stands. */
  unwinding(then: Term): Unwinding {
    const { operation, args = this.request?.args } = this;
    const unwinding = (this.handler as Installed).unwind(then);
    if (args) dropped.set(unwinding, { operation, args });
    return unwinding;
  }

  /** Carries out a resumption that is allowed. */
  protected use(reply: Term): Term | undefined {
    const { request } = this;
    if (request?.witness) {
      const own = request.witness.note(reply);
      request.witness = undefined;
      if (own !== reply) return new Resume(this, own, "checked");
    }
    this.take(this.handler as Installed);
    return undefined;
  }

  /** Gives the handler the clause's local (rule 5), and lets go of the body. */
  private take(handler: Installed): void {
    handler.self.local = this.self.local;
    this.used = true;
    this.usedAt = moment.current;
    this.handler = this.frames = this.request = this.args = this.origin = undefined;
  }

  private claimInFull({ reply, how }: Resume): Term | undefined {
    const dependencies = this.request?.dependencies;
    if (how === "checked" || (how !== "discard" && dependencies === undefined)) {
      dependencies?.release();
      return this.use(reply);
    }
    const given = how === "discard" ? this.unwinding(reply) : reply;
    const resume = new Resume(this, given, "checked");
    // A further resumption is of the frames as they were captured, with all that they needed then.
    const needed = this.used ? dependencies?.sources.keys() : dependencies?.current();
    return needed ? ifSurrounded(needed, resume, (problem) => this.error(problem)) : resume;
  }

  /** Puts a frame under the rest of the clause to see it end, unless its end is plain to see. */
  private watch(result: unknown, args?: unknown[]): Term {
    this.args = args;
    const rest = runnable(result) ?? returning(result);
    if (this.detached && isOutcome(rest)) return rest;
    if (rest instanceof Resume && rest.suspension === this && this.request && !this.multi) {
      return new Resume(this, rest.reply, rest.how ?? "evaluate");
    }
    // Only a generator clause may end in `return k(v)`. Compiled, it is a term that says so.
    const generator =
      rest.type === "compiled"
        ? (rest as Nesting<"compiled", { isClause: boolean }>).item.isClause
        : rest !== result && rest.type === "generator";
    return new Nesting("clause", rest, new ClauseFrame(this, generator));
  }

  private refuse(backend: string, late: boolean): Term {
    if (this.handler === undefined || late) {
      const cause = `the body resumes a one-shot continuation of ${this.operation.label} from outside. Resume it outside the multi handler.`;
      return usedUp(cause, this.expired(), this.usedAt);
    }
    const problem = `was captured by ${this.backend}, and cannot run on ${backend}. Use one backend for both runs.`;
    return defer(() => throwing(this.error(problem)));
  }

  private expired(): ContinuationError {
    return this.error(
      this.used && !this.multi && this.ended !== "dropped"
        ? "was already used, and a control clause resumes once. Use .multi to resume again."
        : "was used after its clause ended. Call k.detach() in the clause to keep it. See guide/state.md#parameter-passing in the manual.",
    );
  }

  private error(problem: string): ContinuationError {
    return new ContinuationError(`The continuation of ${this.operation.label} ${problem}`);
  }
}
