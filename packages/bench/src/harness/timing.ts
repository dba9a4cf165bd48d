import benny from "benny";
import type { Timed } from "../systems/system.js";
import type { Effort } from "./protocol.js";

/** Short runs are timed in batches at least this long, in seconds, to dwarf the clock's cost. */
const SHORTEST_SAMPLE = 0.002;
const FEWEST_SAMPLES = 3;
const MOST_SAMPLES = 15;

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null)?.then === "function";
}

/** Runs `timed` so many times, and gives the last result. It awaits only what needs it. */
async function repeat(timed: Timed, times: number): Promise<unknown> {
  let result: unknown;
  for (let time = 0; time < times; time++) {
    result = timed();
    if (isThenable(result)) result = await result;
  }
  return result;
}

async function clock(timed: Timed, times: number): Promise<{ seconds: number; result: unknown }> {
  const start = performance.now();
  const result = await repeat(timed, times);
  return { seconds: Math.max((performance.now() - start) / 1000, 1e-9), result };
}

/**
 * Seconds per call of `batch`, from benny. The case is always asynchronous, because benny runs a
 * synchronous one once more before every sample, untimed.
 */
async function sample(batch: () => Promise<void>, count: number): Promise<number[]> {
  const errors: unknown[] = [];
  let probed = false;
  const timedCase = async (): Promise<void> => {
    // benny makes one call to see whether a promise comes back, and does not wait for it.
    if (probed && errors.length === 0) await batch().catch((error) => errors.push(error));
    probed = true;
  };
  const options = { minSamples: count, maxTime: -1, minTime: 1e-9, initCount: 1, delay: 0 };
  const { results } = await benny.suite(
    "cell",
    benny.add("run", async () => timedCase, options),
  );
  if (errors.length > 0) throw errors[0];
  return results[0].details.sampleResults;
}

/** Samples of the seconds per run. `check` sees the first and the last result, outside the timing. */
export async function takeSamples(
  timed: Timed,
  effort: Omit<Effort, "firstWarmUp">,
  check: (result: unknown) => void,
): Promise<number[]> {
  const first = await clock(timed, 1);
  check(first.result);
  if (first.seconds > effort.longRun) return [first.seconds];

  let perRun = first.seconds;
  const runsIn = (seconds: number): number => Math.ceil(seconds / perRun);
  for (let spent = first.seconds; spent < effort.warmUp; ) {
    const runs = runsIn(SHORTEST_SAMPLE);
    const { seconds } = await clock(timed, runs);
    perRun = seconds / runs;
    spent += seconds;
  }

  const runs = runsIn(Math.max(SHORTEST_SAMPLE, effort.sampling / MOST_SAMPLES));
  const count = Math.max(FEWEST_SAMPLES, Math.round(effort.sampling / (runs * perRun)));
  let last: unknown;
  const batches = await sample(async () => {
    last = await repeat(timed, runs);
  }, count);
  check(last);
  return batches.map((seconds) => Number((seconds / runs).toPrecision(5)));
}
