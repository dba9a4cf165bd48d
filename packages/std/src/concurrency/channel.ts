import { type Async, type Computation, fx, ReplayError, sync } from "@reprise/core";
import { needCount, needFunction } from "../arguments.js";
import { computationOf } from "../program.js";
import { block } from "./pending.js";
import { Wakeup } from "./wakeup.js";

/** A closed channel was sent to, or was received from when it was empty. */
export class ChannelClosedError extends Error {
  override readonly name = "ChannelClosedError";
}

/** A queue between tasks. Each message goes to one receiver, and cancellation loses none. */
export interface Channel<T> {
  /** Adds a message, waiting while the channel is full. Throws `ChannelClosedError` if it is closed. */
  send(message: T): Computation<void, Async>;

  /** Takes the oldest message, waiting for one. Throws `ChannelClosedError` if none can come. */
  receive(): Computation<T, Async>;

  /** Receives messages and runs `each` on them, one at a time, until none can come. */
  consume<E = never>(
    each: (message: T) => Computation<unknown, E> | Generator<E, unknown, never>,
  ): Computation<void, E | Async>;

  /** Refuses further messages. Those that were sent can still be received. */
  close(): Computation<void>;
}

interface Cell {
  readonly message: unknown;
  next: Cell | undefined;
}

/** What one look at a queue came to. */
interface Step {
  readonly queue: Queue;
  readonly status: "done" | "blocked" | "closed";
  readonly message: unknown;
}

/** The tasks at one end of a queue, and the wait that joins them. */
interface Side {
  readonly wakeup: Wakeup;
  readonly turn: Computation<void, Async>;
}

function side(canGoOn: () => boolean): Side {
  const wakeup = new Wakeup();
  return { wakeup, turn: block((owner) => wakeup.listen(owner, canGoOn())) };
}

/** A message moves only in a step of the task that sends or takes it, never when it is woken. */
class Queue {
  readonly senders: Side = side(() => this.closed || this.size < this.capacity);
  readonly receivers: Side = side(() => this.closed || this.size > 0);
  readonly taking = sync(() => this.take());
  readonly closing = sync(() => this.close());
  private first: Cell | undefined = undefined;
  private last: Cell | undefined = undefined;
  private size = 0;
  private closed = false;
  /** Whether it was made by a replay, in which its steps were answered from the record. */
  private stale = false;

  constructor(private readonly capacity: number) {}

  put(message: unknown): Step {
    if (this.stale) throw staleError();
    if (this.closed) return this.step("closed");
    if (this.size >= this.capacity) return this.step("blocked");
    const cell = { message, next: undefined };
    if (this.last) this.last.next = cell;
    else this.first = cell;
    this.last = cell;
    this.size++;
    this.receivers.wakeup.wakeOne();
    return this.step("done");
  }

  private close(): Step {
    this.closed = true;
    this.senders.wakeup.wakeAll();
    this.receivers.wakeup.wakeAll();
    return this.step("done");
  }

  /** Every step goes through here, so that a copy learns that it has missed one. */
  statusOf({ queue, status }: Step): Step["status"] {
    if (queue !== this) this.stale = true;
    return status;
  }

  /** Wakes another task in place of one that may have been woken, and then cancelled. */
  passOn(): void {
    if (this.size > 0) this.receivers.wakeup.wakeOne();
    if (this.size < this.capacity) this.senders.wakeup.wakeOne();
  }

  private take(): Step {
    if (this.stale) throw staleError();
    const { first } = this;
    if (!first) return this.step(this.closed ? "closed" : "blocked");
    this.first = first.next;
    if (--this.size === 0) this.last = undefined;
    this.senders.wakeup.wakeOne();
    return this.step("done", first.message);
  }

  private step(status: Step["status"], message?: unknown): Step {
    return { queue: this, status, message };
  }
}

function staleError(): ReplayError {
  return new ReplayError(
    "A channel was in use when a multi handler copied the body that made it, and its messages cannot be copied. Make the channel outside the multi handler, or choose before using it.",
  );
}

const END = /* @__PURE__ */ Symbol("end");

/** Tries a step until it is not blocked. On a closed queue it throws `refusal`, or gives `END`. */
const attempt = /* @__PURE__ */ fx(function* (
  queue: Queue,
  look: Computation<Step>,
  { turn }: Side,
  refusal?: string,
) {
  for (;;) {
    const step = yield* look;
    const status = queue.statusOf(step);
    if (status === "done") return step.message;
    if (status === "closed") {
      if (refusal) throw new ChannelClosedError(refusal);
      return END;
    }
    let resumed = false;
    try {
      yield* turn;
      resumed = true;
    } finally {
      if (!resumed) queue.passOn();
    }
  }
});

const consume = /* @__PURE__ */ fx(function* (
  queue: Queue,
  each: (message: unknown) => Computation<unknown>,
) {
  const next = attempt(queue, queue.taking, queue.receivers);
  for (let message = yield* next; message !== END; message = yield* next) {
    yield* computationOf(each(message));
  }
});

/**
 * Makes a channel that holds up to `capacity` messages. It may join tasks of different scopes and
 * different runs.
 *
 * @example
 * const jobs = channel<string>(16);
 * yield* all([ensure(findJobs(jobs), jobs.close()), jobs.consume(work), jobs.consume(work)]);
 */
export function channel<T>(capacity?: number): Channel<T>;
export function channel(capacity = 1): unknown {
  needCount("channel's capacity", capacity);
  const queue = new Queue(capacity);
  const receive = attempt(queue, queue.taking, queue.receivers, "The channel is closed and empty.");
  return {
    send(message: unknown) {
      const putting = sync(() => queue.put(message));
      return attempt(queue, putting, queue.senders, "The channel is closed, and takes no more.");
    },
    receive: () => receive,
    consume(each: (message: unknown) => Computation<unknown>) {
      needFunction("consume's callback", each);
      return consume(queue, each);
    },
    close: () => attempt(queue, queue.closing, queue.senders),
  };
}
