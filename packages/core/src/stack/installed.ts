import type { Clause, Definition, Self } from "../program/definition.js";
import { ASYNC } from "../program/effect.js";
import { invoke } from "../program/invoke.js";
import { type Operation, SYNC } from "../program/operation.js";
import { runnable } from "../program/program.js";
import { defer, Ending, returning, type Term, throwing } from "../program/term.js";
import { Delimiter, type Outcome, type Recorder, type Unwinding } from "./delimiter.js";
import type { Request } from "./request.js";

/** As much of a stack as a term needs to see which delimiters are around it. */
export interface Surroundings {
  walk(frames: false): Iterable<unknown>;
}

/** Where an unwinding ends: at an installation, or at any copy of it. */
export interface Destination {
  readonly of: Installed;
}

/** The call of an `abort` clause, which an unwinding carries. Cleanup on the way may ask what it is. */
export interface Abort {
  (reached: Installed): Term;
  clause: Clause;
  args: unknown[];
}

/** Stops a request, which then gets its `fallback`. */
const TURN_BACK: Clause = { kind: "control", run() {} };

/** One installation of a handler, or a copy of one. */
export class Installed extends Delimiter {
  readonly kind = "handler";
  /** A backend replaces it if it uses an installation that has ended for a further copy. */
  self: Self;
  readonly handlesAsync: boolean;
  /** The installation that this is a copy of, or itself. */
  readonly origin: Installed;
  /** True once a shallow handler has served its operation: it now only marks where it stood. */
  spent = false;
  /** For the backend: where it keeps this installation. */
  place: unknown = undefined;
  /** Only an origin has one, and only once something has been unwound towards it or a copy. */
  destination: Destination | undefined = undefined;

  constructor(
    readonly definition: Definition,
    local: unknown,
    recorder: Recorder | undefined,
    origin?: Installed,
  ) {
    super();
    this.recorder = recorder;
    this.self = { local };
    this.handlesAsync = definition.effects.includes(ASYNC);
    this.origin = origin ?? this;
  }

  override isPlain(operation: Operation): this is Installed {
    if (this.recorder !== undefined || this.holding?.size || this.origin.destination !== undefined)
      return false;
    // Otherwise a tail clause may have to run at the operation: see `Request.atOperation`.
    return (
      operation.performs === undefined &&
      (!this.handlesAsync || this.clauseFor(operation) !== undefined)
    );
  }

  override get gone(): boolean {
    return this.spent && this.origin.destination === undefined && !this.holding?.size;
  }

  clauseFor(operation: Operation): Clause | undefined {
    if (this.spent) return undefined;
    const { effects, clauses, otherwise } = this.definition;
    for (let i = 0; i < effects.length; i++) {
      if (effects[i] !== operation.effect) continue;
      const clause = clauses[i][operation.index];
      return clause.kind === "forward" ? undefined : clause;
    }
    return operation === SYNC ? undefined : otherwise?.(operation);
  }

  protected meet(request: Request): Clause | undefined {
    // The tasks of a body that may be copied are its own, and so are their waits.
    if (request.fallback !== undefined && this.recorder !== undefined) return TURN_BACK;
    const visible = request.hiddenUntil === undefined;
    if (request.hiddenUntil === this) request.hiddenUntil = undefined;
    // A continuation that has this handler in it does not need it outside.
    request.dependencies?.sources.delete(this);
    request.dependencies?.sources.delete(this.origin.destination ?? this);
    if (this.spent) return undefined;
    const { operation, masked } = request;
    const clause = visible ? this.clauseFor(operation) : undefined;
    const serves = clause !== undefined && masked === 0;
    // A mask counts a handler of the effect even if that would forward the operation.
    if (
      masked > 0 &&
      visible &&
      (clause !== undefined || this.definition.effects.includes(operation.effect))
    ) {
      request.masked--;
    }
    if ((!serves && this.handlesAsync) || this.origin.destination !== undefined)
      request.atOperation = true;
    this.recorder?.observe(request, visible, serves);
    return serves ? clause : undefined;
  }

  override leave(outcome: Outcome): Term {
    const error = this.recorder?.ended(outcome);
    if (error !== undefined) return error;
    if (outcome.type === "unwind") return this.stop(outcome);
    const { onReturn } = this.definition;
    if (outcome.type === "throw" || onReturn === undefined || this.spent) return outcome;
    return this.call(onReturn, [outcome.value]);
  }

  /**
   * The reply of a `tail` or an `abort` clause. An outcome goes to the operation. Any other term is
   * the rest of a tail clause, whose operations must start from outside this handler (rule 2).
   */
  reply(clause: Clause, args: unknown[]): Term {
    return clause.kind === "tail" ? this.call(clause.run, args) : this.aborting(clause, args);
  }

  private aborting(clause: Clause, args: unknown[]): Unwinding {
    const then: Abort = (at) => at.call(clause.run, args);
    then.clause = clause;
    then.args = args;
    return this.unwind(then);
  }

  /** Calls a clause that takes no continuation, and returns the term for its result. */
  call(run: Clause["run"], args: unknown[]): Term {
    try {
      const result = invoke(run, this.self, args);
      return runnable(result) ?? returning(result);
    } catch (error) {
      return throwing(error);
    }
  }

  /** The outcome that unwinds the stack as far as this handler, and goes on with `then`. */
  unwind(then: Unwinding["value"]): Unwinding {
    this.origin.destination ??= { of: this.origin };
    return new Ending("unwind", then, this);
  }

  /** Takes a shallow handler out of service. */
  spend(): void {
    this.spent = true;
    this.recorder?.retire();
    this.recorder = undefined;
  }

  /** Ends an unwinding that is aimed at this, or at a copy of this that is not further out. */
  private stop(unwinding: Unwinding): Term {
    const { target, value: then } = unwinding;
    if (target.origin !== this.origin) return unwinding;
    const arrive = (): Term => (typeof then === "function" ? then(this) : then);
    if (target === this) return arrive();
    return defer((stack: Surroundings) =>
      [...stack.walk(false)].includes(target) ? unwinding : arrive(),
    );
  }
}
