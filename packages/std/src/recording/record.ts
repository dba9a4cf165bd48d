import { type Computation, ensure, fx, type Program, sync } from "@reprise/core";
import { needFunction } from "../arguments.js";
import type { AnyProgram } from "../types.js";
import { type Question, type Recording, RecordingError, write } from "./format.js";
import { intercepting, type NamedEffects } from "./intercept.js";
import { encode } from "./values.js";

/**
 * Runs a program, and notes each operation of `effects` with the answer that the handlers outside
 * gave. However the program ends, `save` is then given the recording, as text for `playBack`.
 *
 * Answers may hold primitives, arrays, plain objects, `Date`, `Map`, `Set`, `Uint8Array` and errors.
 * Any other is a `RecordingError` at the operation.
 *
 * @example
 * const recorded = record({ Clock, Random }, game, (text) => writeFileSync("game.json", text));
 * run(recorded.handle(liveClock()).handle(liveRandom()));
 */
export function record<Effects extends NamedEffects, A, E = never>(
  effects: Effects,
  program: Program<A, E>,
  save: (recording: string) => void,
): Computation<A, E>;
export function record(
  effects: NamedEffects,
  program: AnyProgram,
  save: (recording: string) => void,
): unknown {
  needFunction("record's save", save);
  const intercepted = intercepting(effects, program);
  return fx(function* () {
    const recording: Recording = { finished: false, events: [] };
    function* body(): Generator<never, unknown, unknown> {
      try {
        const result = yield* intercepted((question, forward) =>
          note(recording, question, forward),
        );
        recording.finished = true;
        return result;
      } catch (error) {
        recording.finished = true;
        throw error;
      }
    }
    return yield* ensure(
      body,
      sync(() => save(write(recording))),
    );
  })();
}

const note = /* @__PURE__ */ fx(function* (
  { events }: Recording,
  question: Question,
  forward: Computation<unknown>,
) {
  const answer = events.push(question) - 1;
  let value: unknown;
  try {
    value = yield* forward;
  } catch (error) {
    // An error must get through as it is, so a part of it that cannot be stored is described.
    events.push({ answer, error: encode(error, (description) => `[${description}]`) });
    throw error;
  }
  const refuse = (description: string): never => {
    throw new RecordingError(
      `${question.ask} answered with ${description}, which cannot be stored. Answer with plain data, or leave the effect out of the recording.`,
    );
  };
  events.push({ answer, value: encode(value, refuse) });
  return value;
});
