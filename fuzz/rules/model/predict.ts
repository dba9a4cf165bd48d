import type { Feature } from "../features.js";
import type { Program } from "../syntax.js";
import { TooLong } from "./limits.js";
import { Machine } from "./machine.js";
import { holdsGenerator } from "./stack.js";
import type { Stack } from "./state.js";

export interface Prediction {
  readonly events: readonly string[];
  /** How many of the events the rules fix: all of them, if this is infinite. */
  readonly specified: number;
  readonly features: ReadonlySet<Feature>;
}

/** What the rules demand of a backend that always replays, unless the program is too long. */
export function predict(
  program: Program,
  shares: (frames: Stack) => boolean = () => false,
): Prediction | undefined {
  const machine = new Machine(shares);
  try {
    for (const run of program) machine.execute(run);
  } catch (error) {
    if (error instanceof TooLong) return undefined;
    throw error;
  }
  const { events, specified, features } = machine;
  return { events, specified, features };
}

/**
 * All that the rules allow a backend that shares frames, which may give the right result where a
 * replay would fail, unless the continuation holds a generator (rule 15). The first shares always.
 */
export function* predictSharing(
  program: Program,
  choices: readonly boolean[] = [],
): Generator<Prediction | undefined> {
  let asked = 0;
  yield predict(program, (frames) => !holdsGenerator(frames) && (choices[asked++] ?? true));
  for (let i = choices.length; i < asked; i++) {
    const shared = Array<boolean>(i - choices.length).fill(true);
    yield* predictSharing(program, [...choices, ...shared, false]);
  }
}
