import { type Async, type Computation, type Program, ReplayError, sync } from "@reprise/core";
import { needCount } from "../arguments.js";
import { computationOf } from "../program.js";
import { trapping, type Work } from "../terms.js";
import { point } from "./cancellation.js";
import { Line, type Ticket } from "./line.js";
import { breathe, STREAK } from "./start.js";

/** A limit on how many programs run at once, among tasks of any scopes and runs. */
export interface Semaphore {
  /** Waits for a permit, in order of arrival, and gives it back however `program` ends. */
  use<A, E = never>(program: Program<A, E>): Computation<A, E | Async>;
}

interface Claim {
  readonly permits: Permits;
  readonly ticket: Ticket;
  /** What to do before the permit is used, if anything. */
  readonly delay: "turn" | "breath" | undefined;
}

/**
 * A ticket has a permit while it is `served`. No permit is free while anyone is in line. A copy of a
 * `multi` body may go on with a permit that an earlier copy gave back, and then `free` can fall below 0.
 */
class Permits {
  private readonly line = new Line("a semaphore's permit");
  private free: number;
  /** How many permits have a program running under them. */
  private inUse = 0;
  /** How many claims have been met since a task last waited. */
  private streak = 0;

  constructor(private readonly count: number) {
    this.free = count;
  }

  claim(isRetry: boolean): Claim {
    const ticket = isRetry ? this.line.joinAtHead() : this.line.join();
    this.handOut();
    const delay = !ticket.served ? "turn" : ++this.streak < STREAK ? undefined : "breath";
    if (delay) this.streak = 0;
    return { permits: this, ticket, delay };
  }

  /** After a delay: whether no other copy has given up the place, or is using its permit. */
  isGood({ served, holders }: Ticket): boolean {
    return served && holders === 0 && this.inUse < this.count;
  }

  /** Its program starts, in a replay too. This says whether that stays within the limit. */
  hold(ticket: Ticket): boolean {
    if (ticket.holders++ > 0) return true;
    if (!ticket.served) this.free--;
    ticket.served = true;
    return ++this.inUse <= this.count;
  }

  /** Copies that hold a permit at the same time share it, and the last gives it back. */
  giveUp(ticket: Ticket, held: boolean): void {
    if (held && --ticket.holders === 0) this.inUse--;
    if (ticket.holders > 0) return;
    this.line.leave(ticket);
    if (ticket.served) this.free++;
    ticket.served = false;
    this.handOut();
  }

  private handOut(): void {
    while (this.free > 0 && this.line.serve()) this.free--;
  }
}

interface Shared {
  permits: Permits;
  /** Whether a replay has made it again. The permits' other users are then other copies. */
  isCopy: boolean;
}

/** As a generator this takes about 15% longer, since each step is a `yield*` of its own. */
function use(shared: Shared, program: Work, isRetry: boolean): Work {
  const enter = (claim: Claim): Work => {
    const { permits, ticket, delay } = claim;
    shared.isCopy ||= permits !== shared.permits;
    shared.permits = permits;
    if (!delay) return holding(shared, claim, program);
    const waiting = delay === "turn" ? ticket.turn() : breathe();
    const looking = waiting.flatMap(() => point(() => permits.isGood(ticket)));
    return trapping(looking, (outcome) => {
      const isReturn = outcome.type === "return";
      if (isReturn && outcome.value) return holding(shared, claim, program);
      permits.giveUp(ticket, false);
      return isReturn ? use(shared, program, true) : outcome;
    });
  };
  return point(() => shared.permits.claim(isRetry), enter);
}

function holding({ isCopy }: Shared, { permits, ticket }: Claim, program: Work): Work {
  const check = permits.hold(ticket) || isCopy ? ACCEPTING : sync(refuse);
  // If the program has ended within a replay, it has done nothing, and `refuse` is not called.
  const checked = program.flatMap((result) => check.map(() => result));
  return trapping(checked, (outcome) => {
    permits.giveUp(ticket, true);
    return outcome;
  });
}

const ACCEPTING = /* @__PURE__ */ sync(() => {});

function refuse(): never {
  throw new ReplayError(
    "A multi handler resumed a program that held a semaphore's permit, after another task had taken that permit. Put the multi handler inside the use.",
  );
}

/**
 * Makes a semaphore with that many permits. `semaphore(1)` is a lock. It is not reentrant: a `use`
 * inside another needs a second permit.
 *
 * @example
 * const lock = semaphore(1);
 * yield* all(payments.map((payment) => lock.use(transfer(payment))));
 */
export function semaphore(permits: number): Semaphore;
export function semaphore(permits: number): unknown {
  needCount("semaphore's permits", permits);
  const shared = { permits: new Permits(permits), isCopy: false };
  return {
    use: (program: unknown) => use(shared, computationOf(program, "A semaphore's use"), false),
  };
}
