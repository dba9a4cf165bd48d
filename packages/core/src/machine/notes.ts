import type { Installed } from "./installed.js";
import type { Journal } from "./journal.js";
import type { Term } from "./term.js";

/** What a request has met on its way out, if it has met more than the handlers of other effects. */
export class Notes {
  /** How many handlers of its effect are masked. */
  skip = 0;
  /** The handler up to which all is hidden, because the request comes from its tail clause. */
  until: Installed | undefined = undefined;
  /**
   * Whether a tail clause with effects runs at the operation, not at its handler. It must if a
   * wait from the clause could be served, or masked, on the way that the request came (rule 17).
   */
  inPlace = false;
  /** The journals to which it is a question to the outside, innermost first. */
  crossed: Journal[] | undefined = undefined;
  /** The journals that it has yet to leave, and to which it is the outside's own doing. */
  excused: Set<Journal> | undefined = undefined;
  /** If cleanup is waiting for it, the requests that cleanup made: this one, or those it serves. */
  cleanups: Set<Notes> | undefined = undefined;
  /** Whether a clause held its continuation, and no longer does. */
  released = false;
  /** The handlers further out whose tail clauses it has come through. */
  needs: Set<Installed> | undefined = undefined;
  /** The origins of the handlers further out towards which that cleanup is unwinding. */
  aims: Set<Installed> | undefined = undefined;
  /** What to run at the handler in place of the clause, and then resume with. */
  instead: Term | undefined = undefined;

  /** Whether its continuation matters to operations that the clause performs before resuming. */
  get tied(): boolean {
    return !!this.cleanups || !!this.needs?.size;
  }

  /** The request comes to a handler. Returns whether it can see it. */
  meet(handler: Installed): boolean {
    const { until } = this;
    if (until === handler) this.until = undefined;
    this.needs?.delete(handler);
    this.aims?.delete(handler.origin);
    return until === undefined;
  }

  /** The request comes to a journal, whose handler it sees or not, and which serves it or not. */
  cross(journal: Journal, visible: boolean, serves: boolean): void {
    // A journal that stays excused has served the outside, which `consult` holds against it.
    const excused = serves ? this.excused?.has(journal) : this.excused?.delete(journal);
    if (excused || !visible) return;
    if (this.crossed) this.crossed.push(journal);
    else this.crossed = [journal];
  }

  /** A clause that holds a continuation unresumed stands for all that the continuation holds. */
  inherit({ cleanups, needs, aims }: Notes): void {
    // A detached continuation can be resumed while its clause is itself captured.
    const waiting = [...(cleanups ?? [])].filter((source) => !source.released);
    if (waiting.length) this.cleanups = union(this.cleanups, waiting);
    if (needs) this.needs = union(this.needs, needs);
    if (aims) this.aims = union(this.aims, aims);
  }
}

export function union<T>(some: Set<T> | undefined, more: Iterable<T>): Set<T> {
  const all = some ?? new Set();
  for (const one of more) all.add(one);
  return all;
}
