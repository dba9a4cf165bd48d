import type { Clause } from "../program/definition.js";
import type { Operation } from "../program/operation.js";
import type { Ending, Term } from "../program/term.js";
import type { Dependencies } from "./dependencies.js";
import type { Installed } from "./installed.js";
import type { Request } from "./request.js";

/** How a term ends. */
export type Outcome = Ending<"return"> | Ending<"throw"> | Unwinding;

/** The outcome that nothing catches. It leaves every frame up to `target`, and goes on with `value`. */
export interface Unwinding
  extends Ending<"unwind", Term | ((reached: Installed) => Term), Installed> {}

export function isOutcome(term: Term): term is Outcome {
  const { type } = term;
  return type === "return" || type === "throw" || type === "unwind";
}

/** What keeps the record of a `multi` handler's body. */
export interface Recorder {
  /** A request has come to its handler, which it may not see, and which may serve it. */
  observe(request: Request, visible: boolean, serves: boolean): void;
  /** The body has ended. If it should not have yet, this gives the error. */
  ended(outcome: Outcome): Outcome | undefined;
  /** @internal Its handler is shallow, and has served its operation. */
  retire(): void;
}

/** A place on the stack that an operation takes notice of on its way out. */
export abstract class Delimiter {
  abstract readonly kind: "handler" | "mask" | "under" | "cleanup";
  /** The dependencies of the continuations that clauses just inside it hold. */
  holding: Set<Dependencies> | undefined = undefined;
  recorder: Recorder | undefined = undefined;

  /** Whether it is a handler that serves `operation` or lets it by, with nothing to take note of. */
  isPlain(_operation: Operation): this is Installed {
    return false;
  }

  /** Whether a resumption leaves it out. */
  get gone(): boolean {
    return false;
  }

  /** Lets a request take note of it, and says whether the request stops here. */
  stops(request: Request): this is Installed {
    if (request.passed !== undefined) {
      request.passed.push(this);
      return false;
    }
    if (this.holding) for (const held of this.holding) request.depending().inherit(held);
    request.clause = this.meet(request);
    return request.clause !== undefined;
  }

  /** The term to go on with, outside, once the body has ended. */
  leave(outcome: Outcome): Term {
    return outcome;
  }

  /** Writes in a request, and returns the clause that serves it, if this has one. */
  protected abstract meet(request: Request): Clause | undefined;
}
