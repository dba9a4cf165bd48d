import { type Operation, SYNC } from "../effect.js";
import { type Delimiter, Under } from "./delimiter.js";
import type { Clause, Installed } from "./installed.js";
import { consult, type Journal, noteIn } from "./journal.js";
import { isOutcome, type Outcome, returning, type Term, term } from "./term.js";
import { unhandled } from "./unhandled.js";

/**
 * An operation on its way out. A backend shows it each delimiter, innermost first, until it
 * `reaches` its handler, and then asks for the `answer`.
 */
export class Request {
  /** The clause that serves it, once found. */
  clause: Clause | undefined = undefined;
  /** How many handlers of its effect are masked. */
  skip = 0;
  /** The handler up to which all is hidden, because this comes from its tail clause. */
  until: Installed | undefined = undefined;
  /**
   * Whether a tail clause with effects runs at the operation, not at its handler. It must if a
   * wait from the clause could be served, or masked, on the way that this came (rule 17).
   */
  inPlace = false;
  /** The journals to which it is a question to the outside, innermost first. */
  crossed: Journal[] | undefined = undefined;
  /** The journals that it has yet to leave, and to which it is the outside's own doing. */
  excused: Set<Journal> | undefined = undefined;
  /** Whether cleanup is waiting for it. */
  inCleanup = false;
  /** The handlers further out whose tail clauses it has come through. */
  needs: Set<Installed> | undefined = undefined;
  /** The handlers further out towards which cleanup that it has come through is unwinding. */
  aims: Set<Installed> | undefined = undefined;
  /** What to run at the handler in place of the clause, and then resume with. */
  instead: Term | undefined = undefined;

  constructor(
    readonly operation: Operation,
    readonly args: unknown[],
  ) {}

  /** Whether its continuation matters to operations that the clause performs before resuming. */
  get tied(): boolean {
    return this.inCleanup || !!this.needs?.size;
  }

  reaches(delimiter: Delimiter): delimiter is Installed {
    if (delimiter.held) this.inherit(delimiter.held);
    return delimiter.serves(this);
  }

  cross(journal: Journal): void {
    if (this.crossed) this.crossed.push(journal);
    else this.crossed = [journal];
  }

  /**
   * The term to evaluate at the operation, given the handler that was reached, if any was.
   * With no term, the backend must capture the continuation, and start a `Capture`.
   */
  answer(handler: Installed | undefined): Term | undefined {
    if (this.crossed || this.excused) {
      const recorded = consult(this, handler);
      if (recorded || this.instead) return recorded;
    }
    const { clause, args } = this;
    if (!handler || !clause) {
      if (this.operation === SYNC) return noteIn(this, attempt(args[0] as () => unknown));
      return term("defer", (stack) => noteIn(this, term("throw", unhandled(this, stack))));
    }
    if (clause.kind === "abort") return noteIn(this, handler.abort(clause, args));
    if (clause.kind !== "tail") return undefined;
    const result = handler.call(clause.run, args);
    if (isOutcome(result)) return noteIn(this, result);
    if (this.inPlace) return term("delimit", result, new Under(handler, this));
    // At the handler, the clause's own operations have less far to go.
    this.instead = result;
    return undefined;
  }

  /** A clause that holds a continuation unresumed stands for all that the continuation holds. */
  private inherit(held: Set<Request>): void {
    for (const { inCleanup, needs, aims } of held) {
      this.inCleanup ||= inCleanup;
      if (needs) this.needs = new Set([...(this.needs ?? []), ...needs]);
      if (aims) this.aims = new Set([...(this.aims ?? []), ...aims]);
    }
  }
}

/** The outcome of calling a function. */
export function attempt(thunk: () => unknown): Outcome {
  try {
    return returning(thunk());
  } catch (error) {
    return term("throw", error);
  }
}
