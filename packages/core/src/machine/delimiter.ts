import { ASYNC, type EffectInfo } from "../effect.js";
import type { Installed } from "./installed.js";
import { type Journal, noteIn } from "./journal.js";
import { type Notes, union } from "./notes.js";
import type { Request } from "./request.js";
import type { Outcome, Term } from "./term.js";

/** A place on the stack that an operation takes notice of on its way out. */
export type Delimiter = Installed | Mask | Under | Cleanup;

export interface DelimiterBase {
  /** The notes of the continuations that clauses just inside it hold: see `Notes.tied`. */
  held: Set<Notes> | undefined;
  /** The record of a `multi` handler. */
  journal: Journal | undefined;
  /** Updates a request that comes by, and says whether it stops here. Call `Request.reaches`. */
  serves(request: Request): boolean;
  /** The term to go on with, outside, once the body has ended. */
  leave(outcome: Outcome): Term;
}

/** `mask`: operations of one effect skip one more handler. */
export class Mask implements DelimiterBase {
  readonly kind = "mask";
  held: Set<Notes> | undefined = undefined;
  journal = undefined;

  constructor(readonly effect: EffectInfo) {}

  serves(request: Request): boolean {
    if (this.effect === ASYNC) request.noted().inPlace = true;
    if (request.operation.effect === this.effect && !request.notes?.until) request.noted().skip++;
    return false;
  }

  leave(outcome: Outcome): Term {
    return outcome;
  }
}

/**
 * The marker under which a tail clause runs at its operation: its own operations skip everything
 * up to its handler. It is the "yield frame" of Daan Leijen, "Implementing Algebraic Effects in C".
 */
export class Under implements DelimiterBase {
  readonly kind = "under";
  held: Set<Notes> | undefined = undefined;
  journal = undefined;

  constructor(
    readonly handler: Installed,
    /** The request being served, if a journal awaits its outcome. */
    private readonly served?: Request,
  ) {}

  serves(request: Request): boolean {
    const notes = request.noted();
    notes.needs = notes.tie(notes.needs, this.handler);
    if (notes.until) return false;
    if (request.operation.effect !== ASYNC || this.handler.handlesAsync) {
      notes.until = this.handler;
    } else if (this.served?.notes?.crossed) {
      // Rule 17: a wait looks for its handler from where the operation was performed.
      notes.excused = union(notes.excused, this.served.notes.crossed);
    }
    return false;
  }

  leave(outcome: Outcome): Term {
    return this.served ? noteIn(this.served, outcome) : outcome;
  }
}

/** Cleanup is running inside. When it returns, the outcome that it interrupted goes on. */
export class Cleanup implements DelimiterBase {
  readonly kind = "cleanup";
  held: Set<Notes> | undefined = undefined;
  journal = undefined;

  constructor(private readonly pending: Outcome) {}

  serves(request: Request): boolean {
    const notes = request.noted();
    notes.cleanups = notes.tie(notes.cleanups, "cleanup");
    for (let next: Term<"unwind">["b"] = this.pending; isUnwinding(next); next = next.b) {
      notes.aims = notes.tie(notes.aims, next.a.origin);
    }
    return false;
  }

  leave(outcome: Outcome): Term {
    return outcome.kind === "return" ? this.pending : outcome;
  }
}

function isUnwinding(next: Term<"unwind">["b"]): next is Term<"unwind"> {
  return typeof next !== "function" && next.kind === "unwind";
}
