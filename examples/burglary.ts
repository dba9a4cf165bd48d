// One probabilistic model, run by sampling and exactly: was it a burglar, given that John called?
//
// The exact handler replays the model, so it must be deterministic: all its chance is in `flip`.
import { type Computation, effect, fx, handler, op } from "@reprise/core";
import { Console, liveConsole, Random, seededRandom } from "@reprise/std";
import { run } from "./backend.js";

const Chance = effect("Chance", {
  flip: op<(probability: number) => boolean>(),
  /** Rules this world out, because it does not fit what was seen. */
  reject: op<() => never>(),
});

const burglary = fx(function* () {
  const burglar = yield* Chance.flip(0.1);
  const earthquake = yield* Chance.flip(0.2);
  const alarm = yield* Chance.flip(burglar ? 0.9 : earthquake ? 0.3 : 0.01);
  const johnCalls = yield* Chance.flip(alarm ? 0.9 : 0.05);
  if (!johnCalls) yield* Chance.reject();
  return burglar;
});

/** Follows one world, at random. A rejected one gives `undefined`. */
const sample = handler(Chance)
  .tail({ flip: (probability) => Random.next().map((drawn) => drawn < probability) })
  .abort({ reject: () => undefined });

/** Follows every world, and weighs those that fit, and among them those that answer yes. */
const enumerate = handler(Chance)
  .return((answer: boolean) => ({ fits: 1, yes: answer ? 1 : 0 }))
  .abort({ reject: () => ({ fits: 0, yes: 0 }) })
  .multi({
    *flip(k, p) {
      const [heads, tails] = [yield* k(true), yield* k(false)];
      return {
        fits: p * heads.fits + (1 - p) * tails.fits,
        yes: p * heads.yes + (1 - p) * tails.yes,
      };
    },
  });

const estimate = fx(function* (model: Computation<boolean, typeof Chance>, samples: number) {
  let [fits, yes] = [0, 0];
  for (let i = 0; i < samples; i++) {
    const answer = yield* model.handle(sample);
    if (answer !== undefined) fits++;
    if (answer) yes++;
  }
  return yes / fits;
});

const main = fx(function* () {
  const sampled = yield* estimate(burglary(), 10_000);
  yield* Console.log(`sampled: ${sampled.toFixed(4)}`);
  const { fits, yes } = yield* burglary().handle(enumerate);
  yield* Console.log(`exact: ${(yes / fits).toFixed(4)}`);
});

run(main().handle(seededRandom(1)).handle(liveConsole()));
