// The zebra puzzle, solved by backtracking: choose, and state each clue as soon as it can be checked.
//
// Going back replays the body, so it must be deterministic: no clock, random numbers or printing,
// except through `sync` or a handler outside the search.
import { fx } from "@reprise/core";
import { allChoices, Console, choose, guard, liveConsole } from "@reprise/std";
import { run } from "./backend.js";

const HOUSES = [1, 2, 3, 4, 5];

/** Puts five things in different houses. Each call places one, in a house that `fits`. */
function street() {
  // Every replay makes its own list, so there is nothing to undo.
  const free = [...HOUSES];
  return fx(function* (fits: (house: number) => boolean = () => true) {
    const house = yield* choose(free.filter(fits));
    free.splice(free.indexOf(house), 1);
    return house;
  });
}

const at = (other: number) => (house: number) => house === other;
const nextTo = (other: number) => (house: number) => Math.abs(house - other) === 1;

const puzzle = fx(function* () {
  const [person, colour, drink, smoke, pet] = HOUSES.map(street);

  const Norwegian = yield* person(at(1));
  yield* drink(at(3)); // milk
  yield* colour(nextTo(Norwegian)); // blue
  const ivory = yield* colour();
  const green = yield* colour(at(ivory + 1));
  yield* drink(at(green)); // coffee
  const red = yield* colour();
  const Englishman = yield* person(at(red));
  const yellow = yield* colour();
  const kools = yield* smoke(at(yellow));
  yield* pet(nextTo(kools)); // horse
  const Ukrainian = yield* person();
  yield* drink(at(Ukrainian)); // tea
  const Spaniard = yield* person();
  yield* pet(at(Spaniard)); // dog
  const Japanese = yield* person();
  yield* smoke(at(Japanese)); // Parliaments
  const juice = yield* drink();
  yield* smoke(at(juice)); // Lucky Strikes
  const snails = yield* pet();
  yield* smoke(at(snails)); // Old Golds
  const [chesterfields, fox] = [yield* smoke(), yield* pet()];
  yield* guard(nextTo(fox)(chesterfields));

  const people = Object.entries({ Norwegian, Englishman, Ukrainian, Spaniard, Japanese });
  const who = (house: number) => people.find(([, home]) => home === house)?.[0];
  return `The ${who(yield* drink())} drinks water, and the ${who(yield* pet())} owns the zebra.`;
});

const main = fx(function* () {
  for (const solution of yield* puzzle().handle(allChoices())) yield* Console.log(solution);
});

run(main().handle(liveConsole()));
