// What a channel holds. A message enters only in a step of its sender, and leaves only in a step of
// its receiver, never when either is woken. So a task that is woken and then cancelled moves none.
import { ReplayError } from "@reprise/core";
import { Line, type Ticket } from "./line.js";
import { STREAK } from "./start.js";

interface Queued {
  readonly message: unknown;
  next: Queued | undefined;
}

/** What one look at a queue came to. */
export interface Step {
  readonly queue: Queue;
  /** After `busy` a task gives way. */
  readonly status: "done" | "closed" | "blocked" | "busy";
  /** The message if it is `done`, and the error of `close` if it is `closed`. */
  readonly value: unknown;
  /** The task's place in line, which it brings to its next look. */
  readonly ticket: Ticket | undefined;
}

/** The message of a sender that waits for room, and adds nothing. */
export const NOTHING = /* @__PURE__ */ Symbol("nothing");

export class Queue {
  protected readonly senders = new Line("room to send on a channel");
  private readonly receivers = new Line("a message to receive on a channel");
  private first: Queued | undefined = undefined;
  private last: Queued | undefined = undefined;
  protected size = 0;
  private closed = false;
  private error: unknown = undefined;
  /** How many steps have been done since a task last waited. */
  private streak = 0;
  /** Whether it was made by a replay, in which its steps were answered from the record. */
  private stale = false;

  constructor(protected capacity: number) {}

  /** A look at the queue. `last` is what the same send or receive came to before. */
  look(sends: boolean, message: unknown, last: Step | undefined): Step {
    return sends ? this.put(message, last) : this.take(last);
  }

  offer(message: unknown): boolean {
    this.refuseIfStale();
    // With no capacity, the room is that of the receivers who are waiting.
    const room = (this.capacity || this.receivers.size) - this.size - this.senders.size;
    if (this.closed || room <= 0) return false;
    this.append(message);
    this.callNext();
    return true;
  }

  /** Takes a message if that needs no waiting and passes nobody, and else gives `none`. */
  poll(none: unknown): unknown {
    if (this.size === 0 || this.receivers.size > 0 || this.stale) return none;
    const message = this.shift();
    this.callNext();
    return message;
  }

  close(error: unknown): Step {
    if (!this.closed) this.error = error;
    this.closed = true;
    this.senders.dismiss();
    this.callNext();
    return this.step("done");
  }

  /** Gives up the place of a task that has been unwound. */
  withdraw(sends: boolean, ticket: Ticket): void {
    (sends ? this.senders : this.receivers).leave(ticket);
    this.callNext();
  }

  /** Every step goes through here, so that a copy learns that it has missed one. */
  statusOf({ queue, status }: Step): Step["status"] {
    if (queue !== this) this.stale = true;
    return status;
  }

  private put(message: unknown, last: Step | undefined): Step {
    const { senders } = this;
    const ticket = last?.ticket;
    if (ticket?.served) return this.step("done");
    this.refuseIfStale();
    if (this.closed) return this.step("closed", this.error);
    const held = this.hold(senders, ticket, this.hasRoom, message);
    if (held !== undefined) return held;
    if (message !== NOTHING) this.append(message);
    return this.done(senders, ticket, undefined);
  }

  private take(last: Step | undefined): Step {
    const { receivers, first } = this;
    const ticket = last?.ticket;
    this.refuseIfStale();
    if (this.closed && first === undefined) return this.step("closed", this.error);
    const held = this.hold(receivers, ticket, this.hasMessage, undefined);
    if (held !== undefined) return held;
    return this.done(
      receivers,
      ticket,
      first !== undefined ? this.shift() : this.senders.serve()?.message,
    );
  }

  private shift(): unknown {
    const first = this.first as Queued;
    this.first = first.next;
    // A dead link that has reached the old generation would keep all later ones through each minor GC.
    first.next = undefined;
    if (--this.size === 0) this.last = undefined;
    return first.message;
  }

  protected get hasRoom(): boolean {
    return this.size < this.capacity;
  }

  /** With no capacity, a message stays with its sender until it is taken. */
  private get hasMessage(): boolean {
    return this.size > 0 || (this.capacity === 0 && this.senders.size > 0);
  }

  /** Keeps a task in line, unless it is `able` to go on and nobody came before it. */
  private hold(
    line: Line,
    ticket: Ticket | undefined,
    able: boolean,
    message: unknown,
  ): Step | undefined {
    const blocked = !able || (line.head !== undefined && line.head !== ticket);
    if (!blocked && ++this.streak < STREAK) return undefined;
    this.streak = 0;
    const place = ticket?.inLine ? ticket : line.join(message);
    place.called = false;
    this.stalled();
    return this.step(blocked ? "blocked" : "busy", undefined, place);
  }

  /** A task has joined a line. With no capacity, that is what the other line waits for. */
  protected stalled(): void {
    if (this.capacity === 0) this.callNext();
  }

  protected append(message: unknown): void {
    const queued = { message, next: undefined };
    if (this.last !== undefined) this.last.next = queued;
    else this.first = queued;
    this.last = queued;
    this.size++;
  }

  private done(line: Line, ticket: Ticket | undefined, message: unknown): Step {
    if (ticket !== undefined) line.leave(ticket);
    this.callNext();
    return this.step("done", message);
  }

  protected callNext(): void {
    if (this.hasMessage) this.receivers.head?.call();
    else if (this.closed) this.receivers.dismiss();
    if (this.hasRoom) this.senders.head?.call();
  }

  protected step(status: Step["status"], value?: unknown, ticket?: Ticket): Step {
    return { queue: this, status, value, ticket };
  }

  protected refuseIfStale(): void {
    if (!this.stale) return;
    throw new ReplayError(
      "A channel, a stage, a cache or a bridge was in use when a multi handler copied the body that made it, and its messages cannot be copied. Make it outside the multi handler, or choose before using it.",
    );
  }
}
