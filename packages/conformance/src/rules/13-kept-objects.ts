// Objects that a handler keeps, and hands back to a copy wherever that has got to.
import { type Computation, effect, fx, handle, handler, op, pure, sync } from "@reprise/core";
import type { Case } from "../case.js";
import { Amb, everyOutcome } from "../vocabulary.js";

const Depot = effect("Depot", {
  leave: op<(item: object) => number>(),
  fetch: op<(ticket: number) => { item: object }>(),
});
const Park = effect("Park", { here: op<() => void>() });

type Work<A = unknown> = Computation<A, never>;
type Parked = () => Work;

const untyped = <A>(work: Computation<A, unknown>) => work as Work<A>;

/** It hands back the very same holder each time. */
function depot() {
  const holders: { item: object }[] = [];
  return handler(Depot).tail({
    leave: (item) => holders.push({ item }) - 1,
    fetch: (ticket) => holders[ticket],
  });
}

/** Whether an object that it has left comes back as itself, once `meanwhile` has run. */
const holding = fx(function* (meanwhile: Computation<unknown, unknown>) {
  const own = {};
  const ticket = yield* Depot.leave(own);
  yield* untyped(meanwhile);
  return (yield* Depot.fetch(ticket)).item === own;
});

const parking = (shelf: Parked[]) =>
  handler(Park)
    .return((result: unknown) => result)
    .control({ here: (k) => sync(() => void shelf.push(k.detach() as Parked)) });

const inTurn = fx(function* (shelf: Parked[]) {
  const results: unknown[] = [];
  for (const k of shelf) results.push(yield* k());
  return results;
});

const bothWays = handler(Amb)
  .shallow()
  .return((result: unknown) => result)
  .multi({ flip: (k) => k(true).flatMap((first) => k(false).map((second) => [first, second])) });

export const keptObjects: Case[] = [
  {
    title: "what holds a kept object holds the copy's own each time that it comes back",
    rules: [13],
    run: ({ run }) => {
      const body = function* () {
        const own = {};
        const ticket = yield* Depot.leave(own);
        if (yield* Amb.flip()) return "first";
        const found = [yield* Depot.fetch(ticket), yield* Depot.fetch(ticket)];
        return found.map(({ item }) => item === own).join();
      };
      return run(handle(body, everyOutcome<string>()).handle(depot())).sort();
    },
    expected: ["first", "true,true"],
  },
  {
    title: "a copy gets its own kept object after a shallow clause",
    rules: [13, 4],
    run: ({ run }) => run(untyped(holding(Amb.flip()).handle(bothWays).handle(depot()))),
    expected: [true, true],
  },
  {
    title: "a continuation that a copy has detached gets that copy's kept object outside it",
    rules: [13, 7],
    run: ({ run }) => {
      const shelf: Parked[] = [];
      const body = holding(Amb.flip().flatMap(() => Park.here())).handle(parking(shelf));
      const whole = body.handle(everyOutcome()).flatMap(() => inTurn(shelf));
      return run(untyped(whole.handle(depot())));
    },
    expected: [true, true],
  },
  {
    title: "a continuation that one copy has detached gets that copy's kept object inside another",
    rules: [13, 7],
    run: ({ run }) => {
      const shelf: Parked[] = [];
      const choosing = Amb.flip().flatMap(() =>
        sync(() => shelf.pop()).flatMap((k) =>
          k ? k().flatMap((own) => sync(() => void found.push(own))) : untyped(Park.here()),
        ),
      );
      const found: unknown[] = [];
      const body = holding(choosing).handle(parking(shelf));
      run(untyped(body.handle(everyOutcome()).handle(depot())));
      return found;
    },
    expected: [true],
  },
  {
    title: "a copy that another copy resumes gets its own kept object",
    rules: [13, 12],
    run: ({ run }) => {
      const shelf: Parked[] = [];
      const found: boolean[] = [];
      const resuming = sync(() => shelf.pop()).flatMap((k) => k?.() ?? pure());
      const body = holding(Park.here().flatMap(() => resuming)).flatMap((own) =>
        sync(() => void found.push(own)),
      );
      const again = handler(Park)
        .return((): unknown => undefined)
        .multi({
          *here(k) {
            yield* k();
            shelf.push(k.detach() as Parked);
            yield* k();
          },
        });
      run(untyped(body.handle(again).handle(depot())));
      return found;
    },
    expected: [true, true, true],
  },
];
