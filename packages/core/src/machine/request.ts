import { type Operation, SYNC } from "../effect.js";
import { type Delimiter, Under } from "./delimiter.js";
import type { Clause, Installed } from "./installed.js";
import { consult, noteIn } from "./journal.js";
import { Notes } from "./notes.js";
import { isOutcome, type Outcome, returning, type Term, term } from "./term.js";
import { unhandled } from "./unhandled.js";

/**
 * An operation on its way out. A backend shows it each delimiter, innermost first, until it
 * `reaches` its handler, and then asks for the `answer`.
 */
export class Request {
  /** The clause that serves it, once found. */
  clause: Clause | undefined = undefined;
  /** Most requests have none, and onestate gains from skipping all that they would call for. */
  notes: Notes | undefined = undefined;

  constructor(
    readonly operation: Operation,
    readonly args: unknown[],
  ) {}

  /** Its notes, to write in. */
  noted(): Notes {
    this.notes ??= new Notes();
    return this.notes;
  }

  reaches(delimiter: Delimiter): delimiter is Installed {
    if (delimiter.held !== undefined) for (const held of delimiter.held) this.noted().inherit(held);
    return delimiter.serves(this);
  }

  /**
   * The term to evaluate at the operation, given the handler that was reached, if any was.
   * With no term, the backend must capture the continuation, and start a `Capture`.
   */
  answer(handler: Installed | undefined): Term | undefined {
    const { clause, args, notes } = this;
    if (notes !== undefined) {
      const recorded = consult(this, notes, handler);
      if (recorded || notes.instead) return recorded;
    }
    if (handler === undefined || clause === undefined) return this.unserved();
    if (clause.kind === "control" || clause.kind === "multi") return undefined;
    if (clause.kind === "abort") return noteIn(this, handler.abort(clause, args));
    const result = handler.call(clause.run, args);
    if (isOutcome(result)) return noteIn(this, result);
    if (notes?.inPlace) return term("delimit", result, new Under(handler, this));
    // At the handler, the clause's own operations have less far to go.
    this.noted().instead = result;
    return undefined;
  }

  private unserved(): Term {
    if (this.operation === SYNC) return noteIn(this, attempt(this.args[0] as () => unknown));
    return term("defer", (stack) => noteIn(this, term("throw", unhandled(this, stack))));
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
