// Whoever waits for a channel or a semaphore stands in a line, and is served in order of arrival.
import type { Async, Computation } from "@reprise/core";
import { block } from "./start.js";
import { Wakeup } from "./wakeup.js";

/** A place in a line. A task keeps it from its arrival until it is served or cancelled. */
export class Ticket extends Wakeup {
  before: Ticket | undefined = undefined;
  after: Ticket | undefined = undefined;
  inLine = true;
  /** Whether it has been woken since it last looked. */
  called = false;
  /** Whether another task has done for it what it was waiting to do. */
  served = false;
  /** For a semaphore: how many copies of a `multi` body are using its permit. */
  holders = 0;

  constructor(
    private readonly own: Line,
    readonly message?: unknown,
  ) {
    super(own.awaited);
  }

  override get line(): Line {
    return this.own;
  }

  call(): void {
    this.called = true;
    while (this.wakeOne());
  }

  /** Waits until it is called. */
  turn(): Computation<void, Async> {
    return block(this.until(() => this.called || !this.inLine));
  }
}

export class Line {
  head: Ticket | undefined = undefined;
  size = 0;
  private tail: Ticket | undefined = undefined;

  /** `awaited` ends the sentence "The task waits for …". */
  constructor(readonly awaited = "its turn") {}

  join(message?: unknown): Ticket {
    const ticket = new Ticket(this, message);
    ticket.before = this.tail;
    if (this.tail !== undefined) this.tail.after = ticket;
    else this.head = ticket;
    this.tail = ticket;
    this.size++;
    return ticket;
  }

  joinAtHead(): Ticket {
    const ticket = new Ticket(this);
    ticket.after = this.head;
    if (this.head !== undefined) this.head.before = ticket;
    else this.tail = ticket;
    this.head = ticket;
    this.size++;
    return ticket;
  }

  leave(ticket: Ticket): void {
    if (!ticket.inLine) return;
    const { before, after } = ticket;
    if (before !== undefined) before.after = after;
    else this.head = after;
    if (after !== undefined) after.before = before;
    else this.tail = before;
    ticket.before = ticket.after = undefined;
    ticket.inLine = false;
    this.size--;
    ticket.call();
  }

  /** Takes the first out of the line, as served. */
  serve(): Ticket | undefined {
    const { head } = this;
    if (head === undefined) return undefined;
    head.served = true;
    this.leave(head);
    return head;
  }

  /** Sends everyone away to look again. */
  dismiss(): void {
    while (this.head !== undefined) this.leave(this.head);
  }
}
