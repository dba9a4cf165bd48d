// A timer that is left just before another of its length begins is started again, in its place.
import { fx, wait } from "@reprise/core";
import { sleep, TimeoutError, timeout } from "@reprise/std";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { onEveryBackend } from "./backends.js";

onEveryBackend("timers in a row", ({ runAsync }) => {
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => void vi.useRealTimers());

  it.each([100, 70])("a timeout of %i ms after one of 100 has its whole time", async (ms) => {
    const program = fx(function* () {
      yield* timeout(100, sleep(60));
      yield* timeout(ms, sleep(Infinity));
    });
    let error: unknown;
    runAsync(program).catch((thrown) => (error = thrown));
    await vi.advanceTimersByTimeAsync(60 + ms - 1);
    expect(error).toBeUndefined();
    await vi.advanceTimersByTimeAsync(1);
    expect(error).toBeInstanceOf(TimeoutError);
  });

  it("a loop of timeouts sets one timer, and leaves none", async () => {
    const setting = vi.spyOn(globalThis, "setTimeout");
    const answer = wait(() => Promise.resolve());
    await runAsync(function* () {
      for (let i = 0; i < 5; i++) yield* timeout(100, answer);
    });
    expect(setting.mock.calls.filter(([, ms]) => ms === 100)).toHaveLength(1);
    expect(vi.getTimerCount()).toBe(0);
    setting.mockRestore();
  });

  it("runs that end together leave no timer", async () => {
    const answer = wait(() => Promise.resolve());
    await Promise.all([100, 100, 200].map((ms) => runAsync(timeout(ms, answer))));
    expect(vi.getTimerCount()).toBe(0);
  });
});
