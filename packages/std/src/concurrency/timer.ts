import { type Owner, Pending, type Start } from "@reprise/core/async/internal";
import { type Alarm, alarmFor } from "./alarm.js";
import { startOf } from "./start.js";

/** The start of a wait for `ms`. `nominal` is the time that was asked for, if chance has changed it. */
export function timerFor(ms: number, nominal = ms): Start {
  return startOf((owner) => new Timer(owner, ms, nominal));
}

/** A wait for time to pass. It begins on the real clock, and a virtual one may take it over. */
export class Timer extends Pending {
  due: number;
  clock: { now(): number } = Date;
  private alarm: Alarm | undefined;

  constructor(
    owner: Owner,
    private readonly ms: number,
    private readonly nominal = ms,
  ) {
    super(owner);
    this.due = Date.now() + ms;
    const last = owner.latest;
    const twin = last instanceof Timer && last.ms === ms && last.due === this.due;
    this.alarm = (twin && last.alarm) || alarmFor(ms);
    this.alarm.add(this);
    owner.track(this);
  }

  override get label(): string {
    return `sleep ${this.nominal}`;
  }

  override get awaited(): string {
    return `sleep(${this.ms})`;
  }

  get isVirtual(): boolean {
    return this.clock !== Date;
  }

  ring(): void {
    if (!this.alarm) return;
    this.alarm = undefined;
    this.arrive("resolved");
  }

  /** Leaves it to `clock` to settle this when it is due. */
  moveTo(clock: { now(): number }): void {
    this.stop();
    this.clock = clock;
    this.due = clock.now() + this.ms;
  }

  override substitute(): Start {
    return startOf((owner) => new Timer(owner, Math.max(0, this.due - this.clock.now())));
  }

  protected stop(): void {
    this.alarm?.leave();
    this.alarm = undefined;
  }
}
