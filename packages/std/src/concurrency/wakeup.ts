import { type Owner, Pending, type Start } from "@reprise/core/async/internal";
import { startOf } from "./start.js";

/** The wakeups being passed outward. A loop does it, because forks nest to any depth. */
let spreading: Wakeup[] | undefined;

/**
 * A queue of waits for some condition. Being woken means only "look again", so it is harmless to
 * wake a task needlessly, as one copy of a `multi` body may do to another.
 */
export class Wakeup {
  /** Why a listener was last cancelled. */
  reason: unknown = undefined;
  private first: Listener | undefined = undefined;
  private last: Listener | undefined = undefined;

  /** `awaited` is for messages. A wait that std makes for its own ends has none. */
  constructor(readonly awaited?: string) {}

  /** The line that its waiters stand in. */
  get line(): object | undefined {
    return this.awaited === undefined ? undefined : this;
  }

  /** Begins a wait. If the condition is `met` already, it ends at once. */
  private listen(owner: Owner, met: boolean): Pending {
    const listener = new Listener(owner, this);
    if (met) {
      listener.settle("resolved");
      return listener;
    }
    listener.before = this.last;
    if (this.last !== undefined) this.last.after = listener;
    else this.first = listener;
    this.last = listener;
    return listener;
  }

  /** The start of a wait, for a condition that is looked at only as the wait begins. */
  until(isMet: () => boolean): Start {
    return startOf((owner) => this.listen(owner, isMet()));
  }

  /** Says whether there was one to wake. */
  wakeOne(): boolean {
    const { first } = this;
    if (first === undefined) return false;
    this.remove(first);
    first.settle("resolved");
    return true;
  }

  wakeAll(): void {
    if (this.first === undefined) return;
    if (spreading !== undefined) return void spreading.push(this);
    spreading = [this];
    for (let i = 0; i < spreading.length; i++) while (spreading[i].wakeOne());
    spreading = undefined;
  }

  remove(listener: Listener): void {
    const { before, after } = listener;
    if (before !== undefined) before.after = after;
    else this.first = after;
    if (after !== undefined) after.before = before;
    else this.last = before;
    listener.before = listener.after = undefined;
  }
}

class Listener extends Pending {
  before: Listener | undefined = undefined;
  after: Listener | undefined = undefined;

  constructor(
    owner: Owner,
    private readonly wakeup: Wakeup,
  ) {
    super(owner);
  }

  override get awaited(): string {
    return this.wakeup.awaited ?? "its tasks";
  }

  override get line(): object | undefined {
    return this.wakeup.line;
  }

  override get isBetweenTasks(): boolean {
    return true;
  }

  override substitute(): Start {
    return this.wakeup.until(() => true);
  }

  protected stop(reason: unknown): void {
    this.wakeup.reason = reason;
    this.wakeup.remove(this);
  }
}
