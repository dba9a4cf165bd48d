import fc from "fast-check";
import { Grammar } from "../differential/grammar.js";

/** Draws from a grammar whose choices fast-check makes, and shrinks. */
export function drawn<T>(draw: (grammar: Grammar) => T): fc.Arbitrary<T> {
  return fc.array(fc.noBias(fc.nat(9999)), { minLength: 211, maxLength: 211 }).map((choices) => {
    let next = 0;
    return draw(new Grammar((bound) => choices[next++ % choices.length] % bound));
  });
}
