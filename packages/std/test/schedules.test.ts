// Seeded random programs on seeded random schedules, cancelled at every point where they can be.
import { type Backend, ReplayError } from "@reprise/core";
import { allChoices, CancelledError, firstChoice, orElse } from "@reprise/std";
import { expect, it } from "vitest";
import { onEveryBackend } from "./backends.js";
import { nextTurn } from "./probes.js";
import { randomProgram, Stop, World } from "./random-program.js";

const CANCELLED = Symbol("cancelled");

/** Settles the program's requests in a random order until it ends. Gives what it threw. */
async function play(
  { runAsync }: Backend,
  world: World,
  search: typeof allChoices | typeof firstChoice,
): Promise<unknown[]> {
  const program = randomProgram(world).handle(orElse(Stop, null));
  let thrown: unknown[] | undefined;
  runAsync(program.handle(search() as ReturnType<typeof firstChoice>), world.controller).then(
    () => (thrown = []),
    (error) => (thrown = leaves(error)),
  );
  for (await nextTurn(); !thrown; await nextTurn()) {
    expect(world.settleSome(), `seed ${world.seed} hangs`).toBe(true);
  }
  return thrown;
}

function leaves(error: unknown): unknown[] {
  return error instanceof AggregateError ? error.errors.flatMap(leaves) : [error];
}

onEveryBackend("random schedules", (backend) => {
  it("release each resource once, in reverse order, and lose no error", async () => {
    let resources = 0;
    for (let seed = 0; seed < 30; seed++) {
      for (let cancelAt = 0, reached = true; reached; cancelAt++) {
        const world = new World(seed, cancelAt, CANCELLED);
        const thrown = await play(backend, world, firstChoice);
        const where = `seed ${seed}, cancelled at ${cancelAt}`;
        for (const { acquired, released } of world.scopes) {
          expect(released, where).toEqual([...acquired].reverse());
          resources += acquired.length;
        }
        expect([world.inFlight.size, world.cutShort], where).toEqual([0, 0]);
        const own = thrown.filter(
          (each) => each !== CANCELLED && !(each instanceof CancelledError),
        );
        expect(new Set(own), where).toEqual(world.errors);
        reached = world.controller.signal.aborted;
      }
    }
    expect(resources).toBeGreaterThan(1000);
  });

  it("under multi neither hang, nor start a request twice, nor leave one running", async () => {
    const endings = new Set<string>();
    for (let seed = 0; seed < 200; seed++) {
      const world = new World(seed, Infinity, CANCELLED);
      const thrown = await play(backend, world, allChoices);
      expect([world.inFlight.size, world.repeated], `seed ${seed}`).toEqual([0, 0]);
      for (const error of thrown) {
        const expected = error instanceof ReplayError || error instanceof CancelledError;
        expect(expected || world.errors.has(error), `seed ${seed}: ${error}`).toBe(true);
        if (error instanceof ReplayError) expect(error.message).not.toMatch("deterministic");
      }
      if (thrown.length === 0) endings.add("result");
      if (thrown.some((error) => error instanceof ReplayError)) endings.add("ReplayError");
    }
    expect(endings).toEqual(new Set(["result", "ReplayError"]));
  });
});
