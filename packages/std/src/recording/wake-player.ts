// The side of `playBack` in wakes.ts. A timer or a promise wakes its task when it has ended and its
// turn has come, and an answer as soon as its turn has.
import type { Async, Computation } from "@reprise/core";
import type { Pending } from "@reprise/core/async/internal";
import { LONGEST } from "../concurrency/alarm.js";
import { block } from "../concurrency/start.js";
import { Timer } from "../concurrency/timer.js";
import { Wakeup } from "../concurrency/wakeup.js";
import type { Wake } from "./format.js";
import { WakeWatcher } from "./wakes.js";

export class WakePlayer extends WakeWatcher {
  /** Whether it has run out of patience, after which it holds nothing back. */
  stalled = false;
  /** How many events of the recording have been played. */
  private place = 0;
  /** The place of the next wake. */
  private next = 0;
  /** The questions whose turn is still to come. */
  private readonly unwoken: Set<unknown>;
  /** The program's timers and promises that have begun. */
  private readonly parts = new Map<unknown, Pending>();
  /** What wakes each task that is only waiting for its turn, in the order in which they got ready. */
  private readonly held = new Map<unknown, () => void>();
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;

  constructor(
    private readonly wakes: readonly Wake[],
    private readonly patience: number,
  ) {
    super();
    this.unwoken = new Set(wakes.flatMap(({ of }) => of));
  }

  /** Whether the next wake is of a timer that is running, and so is sure to come. */
  get isSleeping(): boolean {
    const wake = this.wakes[this.next];
    if (!wake || wake.after > this.place) return false;
    return wake.of.some((name) => this.parts.get(name) instanceof Timer && this.isLate(name));
  }

  /** A wait for the turn of a question, if its task was woken for the answer. */
  turnOf(question: number): Computation<void, Async> | undefined {
    if (!this.unwoken.has(question)) return undefined;
    const turn = new Wakeup();
    this.held.set(question, () => turn.wakeAll());
    return block(turn.until(() => !this.held.has(question)));
  }

  reach(place: number): void {
    this.place = place;
    this.moved();
  }

  /** Gives up the order, for a program that has strayed. */
  abandon(): void {
    this.next = this.wakes.length;
    this.unwoken.clear();
    this.release([...this.held.keys()]);
  }

  protected watch(part: Pending, name: string): void {
    this.parts.set(name, part);
    part.guard((deliver) => {
      if (part.state !== "waiting") return;
      this.held.set(name, deliver);
      this.moved();
    });
  }

  protected moved(): void {
    clearTimeout(this.timer);
    let wake = this.wakes[this.next];
    for (; wake && wake.after <= this.place; wake = this.wakes[++this.next]) {
      if ((wake.idle && !this.idle) || wake.of.some((name) => this.isLate(name))) break;
      // A part that has not begun is passed over, if the program has changed and is waiting on us.
      const isWhole = wake.of.every((name) => typeof name === "number" || this.parts.has(name));
      if (!isWhole && !(this.idle && this.held.size > 0)) break;
      this.release(wake.of);
    }
    if (!this.idle) return;
    if (!wake || wake.after > this.place) {
      // The recording has nothing for this moment, so the program's own waits take their course.
      this.release([...this.held.keys()].filter((name) => typeof name === "string"));
    }
    if (!this.idle || this.held.size === 0 || this.isSleeping) return;
    this.timer = setTimeout(
      () => {
        this.stalled = true;
        this.abandon();
      },
      Math.min(this.patience, LONGEST),
    );
  }

  /** Whether it is a timer or a promise that has begun and has yet to end. */
  private isLate(name: unknown): boolean {
    return this.parts.get(name)?.state === "waiting" && !this.held.has(name);
  }

  private release(names: readonly unknown[]): void {
    for (const name of names) {
      const wake = this.held.get(name);
      const isLive = wake && (this.parts.get(name)?.state ?? "waiting") === "waiting";
      this.unwoken.delete(name);
      this.held.delete(name);
      if (isLive) this.idle = false;
      wake?.();
    }
  }
}
