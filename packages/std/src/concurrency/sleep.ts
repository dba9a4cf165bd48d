import type { Async, Computation } from "@reprise/core";
import { needNumber } from "../arguments.js";
import { block } from "./pending.js";
import { Timer } from "./timer.js";

/**
 * Waits for `ms` milliseconds. `sleep(Infinity)` waits until it is cancelled.
 *
 * @example
 * yield* sleep(100);
 */
export function sleep(ms: number): Computation<void, Async> {
  needNumber("sleep's time", ms);
  return block((owner) => new Timer(owner, Math.max(0, ms)));
}
