import { type Computation, effect, fx, handler, op } from "@reprise/core";
import * as coroutine from "@reprise/coroutine";
import { describe, expect, it } from "vitest";

const { run, create, resume, close } = coroutine;
const Log = effect("Log", { log: op<(line: string) => void>() });
const logTo = (lines: string[]) => handler(Log).tail({ log: (line) => lines.push(line) });

describe("a coroutine", () => {
  it("passes values both ways, and ends with its result", () => {
    const adder = create(function* () {
      const a = yield* coroutine.yield<string, number>("first?");
      return a + (yield* coroutine.yield<string, number>("second?"));
    });
    expect(adder.status).toBe("suspended");
    expect(run(resume(adder))).toEqual({ done: false, value: "first?" });
    expect(run(resume(adder, 1))).toEqual({ done: false, value: "second?" });
    expect(run(resume(adder, 2))).toEqual({ done: true, value: 3 });
    expect(adder.status).toBe("dead");
  });

  it("yields from any depth of calls, and through handlers", () => {
    const descend: (n: number) => Computation<number, coroutine.Yield<string, number>> = fx(
      function* (n: number) {
        return n ? 1 + (yield* descend(n - 1)) : yield* coroutine.yield<string, number>("bottom");
      },
    );
    const deep = create(descend(100_000).handle(logTo([])));
    expect(run(resume(deep)).value).toBe("bottom");
    expect(run(resume(deep, 5)).value).toBe(100_005);
  });

  it("yields to the coroutine that resumed it", () => {
    const inner = create(() => coroutine.yield(1));
    const outer = create(function* () {
      const { value } = yield* resume(inner);
      yield* coroutine.yield(`${value} ${outer.status} ${inner.status}`);
    });
    expect(run(resume(outer)).value).toBe("1 running suspended");
  });

  it("sends other effects to the handlers around each resume", () => {
    const talker = create(function* () {
      yield* Log.log("one");
      yield* coroutine.yield(0);
      yield* Log.log("two");
    });
    const [first, second] = [[], []];
    run(resume(talker).handle(logTo(first)));
    run(resume(talker).handle(logTo(second)));
    expect([first, second]).toEqual([["one"], ["two"]]);
  });

  it("throws its error at the resumer, and is then dead", () => {
    const failing = create(function* () {
      throw new Error("broken");
    });
    expect(() => run(resume(failing))).toThrow("broken");
    expect(() => run(resume(failing))).toThrow(/resume a coroutine that is dead/);
  });

  it("cannot resume itself, or be anything else", () => {
    const selfish = create(() => resume(selfish));
    expect(() => run(resume(selfish))).toThrow(/resume a coroutine that is running/);
    expect(() => run(resume({} as never))).toThrow(/not from create/);
  });

  it("runs its finally blocks to their end when it is closed", () => {
    const lines: string[] = [];
    const guarded = create(function* () {
      try {
        yield* coroutine.yield(1);
        yield* Log.log("unreached");
      } finally {
        yield* coroutine.yield(2);
        yield* Log.log("released");
      }
    });
    run(resume(guarded).handle(logTo(lines)));
    run(close(guarded).handle(logTo(lines)));
    expect([lines, guarded.status]).toEqual([["released"], "dead"]);
  });

  it("never starts if it is closed first", () => {
    const lines: string[] = [];
    const unstarted = create(Log.log("started"));
    run(close(unstarted).handle(logTo(lines)));
    expect([lines, unstarted.status]).toEqual([[], "dead"]);
  });
});
