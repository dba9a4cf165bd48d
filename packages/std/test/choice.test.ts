import { fx, pure } from "@reprise/core";
import { allChoices, backtrack, bestChoice, choose, firstChoice, guard } from "@reprise/std";
import { expect, it } from "vitest";
import { onEveryBackend } from "./backends.js";
import { Trail } from "./probes.js";

const pairs = fx(function* (sum: number) {
  const a = yield* choose([1, 2, 3]);
  const b = yield* choose([1, 2, 3]);
  yield* guard(a + b === sum);
  return [a, b];
});

onEveryBackend("Choice", ({ run }) => {
  it("finds all results in order, afresh on each run", () => {
    const search = pairs(4).handle(allChoices());
    run(search);
    expect(run(search).join(" ")).toBe("1,3 2,2 3,1");
    expect(run(pairs(9).handle(allChoices()))).toEqual([]);
  });

  it("takes the first options and does not go back", () => {
    expect(run(pairs(2).handle(firstChoice()))).toEqual([1, 1]);
    expect(run(pairs(3).handle(firstChoice()))).toBeUndefined();
  });

  it("backtracks to the first result", () => {
    expect(run(pairs(5).handle(backtrack()))).toEqual([2, 3]);
    expect(run(pairs(9).handle(backtrack()))).toBeUndefined();
  });

  it("stops at a result that is undefined, and cleans up after each dead end", () => {
    const trail = new Trail();
    const program = fx(function* () {
      const n = yield* choose([1, 2, 3]);
      try {
        yield* guard(n > 1);
      } finally {
        yield* trail.note(`left ${n}`);
      }
    });
    run(program().handle(backtrack()));
    expect(trail.lines).toEqual(["left 1", "left 2"]);
  });

  it("finds the first of the best results", () => {
    expect(run(pairs(4).handle(bestChoice(([a, b]) => a * b)))).toEqual([2, 2]);
    expect(run(pairs(4).handle(bestChoice(([a, b]) => -a * b)))).toEqual([1, 3]);
    expect(run(pairs(9).handle(bestChoice(() => 0)))).toBeUndefined();
  });

  it("gives each replay an option of its own", () => {
    const program = fx(function* () {
      const options = [{}, {}];
      return options.indexOf(yield* choose(options));
    });
    expect(run(program().handle(allChoices()))).toEqual([0, 1]);
  });

  it("nests one search in another", () => {
    const inner = (n: number) => pairs(n).handle(allChoices());
    const counts = choose([2, 3, 4]).flatMap((n) => inner(n).map(({ length }) => length));
    expect(run(counts.handle(allChoices()))).toEqual([1, 2, 3]);
  });

  it("does not run a result that is a computation", () => {
    const option = pure(1);
    expect(run(choose([option]).handle(firstChoice()))).toBe(option);
    expect(run(choose([option]).handle(backtrack()))).toBe(option);
    expect(run(choose([option]).handle(bestChoice(() => 0)))).toBe(option);
  });
});
