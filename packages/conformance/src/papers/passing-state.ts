import { type Computation, handler, pure } from "@reprise/core";
import { State } from "../vocabulary.js";

interface Final {
  state: number;
  result: unknown;
}

type FromState = (state: number) => Computation<Final>;

// The answer is a function that outlives the clause, so each clause detaches its continuation.
const passing = handler(State)
  .return(
    (result: unknown): FromState =>
      (state) =>
        pure({ state, result }),
  )
  .control({
    get(k): FromState {
      k.detach();
      return (state) => k(state).flatMap((rest) => rest(state));
    },
    put(k, state): FromState {
      k.detach();
      return () => k().flatMap((rest) => rest(state));
    },
  });

/** State as the papers write it: with no cell, the handler's answer is a function of the state. */
export function passingState(
  start: number,
  body: Computation<unknown, typeof State>,
): Computation<Final> {
  return body.handle(passing).flatMap((from) => from(start));
}
