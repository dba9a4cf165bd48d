import { describe, expect, it } from "vitest";
import { takeSamples } from "../src/harness/timing.js";
import { pairedRatio, sideOf, spreadOf, timeOf, unpairedRatio } from "../src/results/statistics.js";
import { cell } from "./invented-results.js";

const timed = (...times: number[]) => cell("w", "s", 1, times);

describe("statistics", () => {
  it("takes the median process, so that a disturbed one does not move the time", () => {
    expect(timeOf(timed(1, 50, 2))).toBe(2);
  });

  it("gives half the interquartile range as the spread, and none for one sample", () => {
    const withSamples = (...seconds: number[]) => ({ ...timed(), rounds: [{ round: 0, seconds }] });
    expect(spreadOf(withSamples(8, 9, 10, 11, 100))).toBeCloseTo(0.1);
    expect(spreadOf(withSamples(8))).toBeUndefined();
  });

  it("gives Student's interval on the logarithms of the ratios", () => {
    const ratio = pairedRatio(timed(1, 2, 4), timed(1, 1, 1));
    expect(ratio.value).toBe(2);
    expect(Math.log(ratio.high / 2)).toBeCloseTo((4.303 * Math.LN2) / Math.sqrt(3));
    expect(ratio.low * ratio.high).toBeCloseTo(4);
  });

  it("cancels drift that both cells of a round share", () => {
    const [slow, fast] = [timed(1.1, 2.2, 3.3), timed(1, 2, 3)];
    expect(sideOf(pairedRatio(slow, fast), 1)).toBe("above");
    expect(sideOf(unpairedRatio(slow, fast), 1)).toBe("across");
  });

  it("keeps one wild round in eight from hiding a clear difference", () => {
    const ratio = pairedRatio(timed(2, 2, 2, 2, 2, 2, 2, 90), timed(1, 1, 1, 1, 1, 1, 1, 1));
    expect([ratio.low, ratio.high]).toEqual([2, 2]);
  });

  it("does not trust one process, however well its samples agree", () => {
    expect(sideOf(pairedRatio(timed(1.2), timed(1)), 1)).toBe("across");
    expect(sideOf(pairedRatio(timed(2), timed(1)), 1)).toBe("above");
  });
});

describe("taking samples", () => {
  const effort = { warmUp: 0, sampling: 0.01, longRun: 1000 };

  it("never lets two runs of an asynchronous function overlap", async () => {
    let running = 0;
    const seen = new Set<unknown>();
    const run = async (): Promise<string> => {
      seen.add(++running);
      await new Promise((resolve) => setTimeout(resolve, 1));
      running--;
      return "result";
    };
    const samples = await takeSamples(run, effort, (result) => seen.add(result));
    expect(samples.length).toBeGreaterThanOrEqual(3);
    expect([...seen]).toEqual([1, "result"]);
  });

  it("stops at a wrong first result", async () => {
    let runs = 0;
    const refuse = (): void => {
      throw new Error("wrong");
    };
    await expect(takeSamples(() => runs++, effort, refuse)).rejects.toThrow("wrong");
    expect(runs).toBe(1);
  });

  it("reports an error from a later run", async () => {
    let runs = 0;
    const run = (): void => {
      if (++runs === 3) throw new Error("third run");
    };
    await expect(takeSamples(run, effort, () => {})).rejects.toThrow("third run");
  });

  it("runs a long program only once", async () => {
    let runs = 0;
    expect(
      await takeSamples(
        () => runs++,
        { ...effort, longRun: 0 },
        () => {},
      ),
    ).toHaveLength(1);
    expect(runs).toBe(1);
  });
});
