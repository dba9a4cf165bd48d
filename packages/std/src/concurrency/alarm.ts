/** `setTimeout` fires at once if it is given more than this. */
export const LONGEST = 0x7fff_ffff;

const SETTLED = /* @__PURE__ */ Promise.resolve();

interface Sleeper {
  ring(): void;
}

/** The alarm that was left last. It is cleared in a microtask, unless a timer takes it first. */
let spare: Alarm | undefined;

function clearSpare(): void {
  clearTimeout(spare?.handle);
  spare = undefined;
}

/**
 * One `setTimeout` for the equal sleeps that a fork's tasks begin in a row, within a millisecond.
 * They then cost one wait outside and not one each: `all` over many sleeps gains.
 */
export class Alarm {
  handle: ReturnType<typeof setTimeout> | undefined = undefined;
  private sleepers: Sleeper[] = [];
  /** How many of them still need it. */
  private users = 0;

  constructor(readonly ms: number) {
    this.arm(ms);
  }

  add(sleeper: Sleeper): void {
    if (this.users++ === 0) this.sleepers = [sleeper];
    else this.sleepers.push(sleeper);
  }

  leave(): void {
    if (--this.users > 0) return;
    if (spare !== undefined) clearTimeout(spare.handle);
    else SETTLED.then(clearSpare);
    spare = this;
  }

  private arm(ms: number): void {
    this.handle =
      ms > LONGEST
        ? setTimeout(() => this.arm(ms - LONGEST), LONGEST)
        : setTimeout(() => {
            for (const sleeper of this.sleepers) sleeper.ring();
          }, ms);
  }
}

/**
 * A loop of timeouts ends one timer just before it begins the next. Node can start the same one
 * again, where it would else take down its list for that duration and make another.
 */
export function alarmFor(ms: number): Alarm {
  const alarm = spare;
  const handle = alarm?.handle as { refresh?(): unknown } | undefined;
  if (alarm?.ms !== ms || ms > LONGEST || handle?.refresh === undefined) return new Alarm(ms);
  spare = undefined;
  handle.refresh();
  return alarm;
}
