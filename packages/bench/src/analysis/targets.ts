import { BACKENDS } from "../systems/catalog.js";
import type { Ratio } from "./ratio.js";

export interface TimeTarget extends Ratio {
  readonly goal: string;
  /** The most that the ratio of times may be; or, for a speed-up, the least its inverse may be. */
  readonly bound: number;
  readonly speedUp?: boolean;
}

function fasterThanEffect(system: string, workload: string, bound: number): TimeTarget {
  const goal = `≥ ${bound}× Effect's speed`;
  return { system, workload, against: "effect", bound, speedUp: true, goal };
}

function within(system: string, workload: string, bound: number, against: string): TimeTarget {
  const goal = `≤ ${bound}× ${against === "effect" ? "Effect's" : against} time`;
  return { system, workload, against, bound, goal };
}

/** Every size of multistate takes the same number of steps, so times compare as times per step. */
function flatInHandlers(workload: string): TimeTarget {
  return {
    system: "tail-opt",
    workload,
    baseSize: (size) => (size > 1 ? 1 : Number.NaN),
    bound: 1.2,
    goal: "≤ 1.2× one handler's time",
  };
}

export function tenTimesTheSize(system: string, workload: string): TimeTarget {
  return {
    system,
    workload,
    baseSize: (size) => size / 10,
    weighed: workload === "onestate",
    bound: 12,
    goal: "≤ 12× the time at a tenth",
  };
}

/** Frequent operations, calls, a growing result and escaping continuations. */
export const SCALED_WORKLOADS: readonly string[] = ["onestate", "calls", "looper", "same_fringe"];

export const TIME_TARGETS: readonly TimeTarget[] = [
  fasterThanEffect("tail-opt", "onestate_tail", 3),
  fasterThanEffect("tail-opt", "calls", 2),
  flatInHandlers("multistate"),
  flatInHandlers("multistate_tail"),
  within("tail-opt", "same_fringe", 1, "native"),
  within("tail-opt", "generator", 1, "native"),
  within("coroutine", "onestate", 1.5, "effect"),
  within("coroutine", "same_fringe", 1.6, "native"),
  within("free-monad", "onestate", 3, "effect"),
  within("cps-trail", "onestate", 3, "effect"),
  within("tail-opt", "all", 1, "effect"),
  within("tail-opt", "ping_pong", 1, "effect"),
  tenTimesTheSize("tail-opt", "all"),
  ...SCALED_WORKLOADS.flatMap((workload) =>
    BACKENDS.map(({ name }) => tenTimesTheSize(name, workload)),
  ),
];

/** The engine's own bookkeeping, such as newly compiled code, moves the live heap by this much. */
export const HEAP_TOLERANCE_BYTES = 200_000;

export const BUNDLE_TARGET = { backend: "coroutine", gzippedBytes: 6000 } as const;
