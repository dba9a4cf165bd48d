// A wait in flight. All of this is the outside world to a replay: it is made and changed only in
// `sync` or when a wait starts, and the copies of a `multi` body share it.
import { mistaken } from "../program/misuse.js";
import { type Controller, lazyController, silentSignal } from "./signal.js";

/** The key of a second way to start a wait, which needs neither a promise nor a signal. */
export const BEGIN: unique symbol = /* @__PURE__ */ Symbol("begin");

/** The argument of `wait`. */
export interface Start {
  (signal: AbortSignal): PromiseLike<unknown>;
  [BEGIN]?: (owner: Owner) => Pending;
}

/** Whoever serves a wait. */
export interface Owner {
  /** What it last tracked, if it has not waited since. */
  readonly latest?: Pending | undefined;
  /** Learns that a timer or a promise has begun. */
  track(pending: Pending): void;
  /** Learns that its wait has ended. */
  post(pending: Pending): void;
}

/** Is told that a timer or a promise has ended, and calls `deliver` to let its task know. */
export type Gate = (deliver: () => void) => void;

type State = "waiting" | "resolved" | "rejected" | "cancelled";

export abstract class Pending {
  /** It changes once, so what is read after that is the same in every replay. */
  state: State = "waiting";
  value: unknown = undefined;
  /** Whether a promise may end it: its own, or that of a task or a wait that it stands for. */
  mayBePromise = false;
  isWatched = false;
  /** Whether a fork's own wait has reported it. That sets no `latest`, or watching would change a run. */
  isReported = false;
  private gate: Gate | undefined = undefined;

  constructor(private readonly owner: Owner) {}

  /** What a recording calls it, if the moment of its end is up to the outside world. */
  get label(): string | undefined {
    return undefined;
  }

  /** What it waits for, in the words of a message. */
  get awaited(): string {
    return "a promise";
  }

  /** The line that it stands in, if its waiters are served in order (rule 24). */
  get line(): object | undefined {
    return undefined;
  }

  /** Whether it is another task that ends it, and not the outside world. */
  get isBetweenTasks(): boolean {
    return false;
  }

  settle(state: State, value?: unknown): void {
    if (this.state !== "waiting") return;
    this.state = state;
    this.value = value;
    this.owner.post(this);
  }

  /** `settle`, for an end that comes from the outside world. */
  arrive(state: State, value?: unknown): void {
    if (this.gate !== undefined) this.gate(this.settle.bind(this, state, value));
    else this.settle(state, value);
  }

  /** Makes `arrive` pass through `gate`, and then through any that was put there before. */
  guard(gate: Gate): void {
    const inner = this.gate;
    this.gate = inner !== undefined ? (deliver) => gate(() => inner(deliver)) : gate;
  }

  /** Ends the wait early, and lets go of what it was waiting on. */
  abort(reason: unknown, state: State = "cancelled"): void {
    if (this.state !== "waiting") return;
    this.settle(state, reason);
    this.stop(reason);
  }

  /** A wait to take the place of this one, which another copy cancelled, if that is harmless. */
  substitute(): Start | undefined {
    return undefined;
  }

  protected abstract stop(reason: unknown): void;
}

/** A wait for a promise. */
export class Promised extends Pending {
  private controller: Controller | undefined = undefined;

  constructor(owner: Owner, start: Start, canStop: boolean) {
    super(owner);
    this.mayBePromise = true;
    owner.track(this);
    let promise: PromiseLike<unknown>;
    try {
      promise = this.call(start, canStop);
    } catch (error) {
      promise = Promise.reject(error);
    }
    Promise.resolve(promise).then(
      (value) => this.arrive("resolved", value),
      (error) => this.arrive("rejected", error),
    );
  }

  override get label(): string | undefined {
    return "promise";
  }

  /** Even a promise that has settled is told that its value will not be used. */
  override abort(reason: unknown, state: State = "cancelled"): void {
    this.settle(state, reason);
    this.stop(reason);
  }

  protected stop(reason: unknown): void {
    this.controller?.abort(reason);
  }

  private call(start: Start, canStop: boolean): PromiseLike<unknown> {
    if (typeof start !== "function") {
      throw mistaken("wait was given", "function", start, "Write wait(() => promise).");
    }
    const declaresNone = start.length === 0;
    if (declaresNone && !canStop) return start(silentSignal());
    this.controller = declaresNone ? lazyController() : new AbortController();
    return start(this.controller.signal);
  }
}

/** Starts any wait. */
export function begin(start: Start, owner: Owner, canStop = true): Pending {
  const direct = start?.[BEGIN];
  return direct !== undefined ? direct(owner) : new Promised(owner, start, canStop);
}
