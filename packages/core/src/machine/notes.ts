import type { Installed } from "./installed.js";
import type { Journal } from "./journal.js";
import type { Term } from "./term.js";

/** What a continuation depends on, each with the requests whose own frames brought that about. */
type Ties<T> = Map<T, Set<Notes>>;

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
  /** Has an entry if cleanup is waiting for it. */
  cleanups: Ties<"cleanup"> | undefined = undefined;
  /** Whether a clause held its continuation, and no longer does. */
  released = false;
  /** The handlers further out whose tail clauses it has come through. */
  needs: Ties<Installed> | undefined = undefined;
  /** The origins of the handlers further out towards which that cleanup is unwinding. */
  aims: Ties<Installed> | undefined = undefined;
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
    this.cleanups = inherited(this.cleanups, cleanups);
    this.needs = inherited(this.needs, needs);
    this.aims = inherited(this.aims, aims);
  }

  /** The ties with one more, which its own frames have brought about. */
  tie<T>(ties: Ties<T> | undefined, to: T): Ties<T> {
    return tied(ties, to, this);
  }

  /** The ties that still hold. */
  current<T>(ties: Ties<T> | undefined): Set<T> {
    const holding = [...(ties ?? [])].filter(([, sources]) =>
      [...sources].some((source) => source === this || !source.released),
    );
    return new Set(holding.map(([to]) => to));
  }
}

function tied<T>(given: Ties<T> | undefined, to: T, source: Notes): Ties<T> {
  const ties: Ties<T> = given ?? new Map();
  return ties.set(to, union(ties.get(to), [source]));
}

/** A tie lapses if its detached continuation is resumed while the clause that holds it is captured. */
function inherited<T>(own: Ties<T> | undefined, held: Ties<T> | undefined): Ties<T> | undefined {
  let ties = own;
  for (const [to, sources] of held ?? []) {
    for (const source of sources) if (!source.released) ties = tied(ties, to, source);
  }
  return ties;
}

export function union<T>(some: Set<T> | undefined, more: Iterable<T>): Set<T> {
  const all = some ?? new Set();
  for (const one of more) all.add(one);
  return all;
}
