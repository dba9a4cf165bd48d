import { describe, expect, it } from "vitest";
import { lambdaAc } from "../src/coroutines/ac-machine.js";
import { inferType, parse } from "../src/index.js";
import { examplesOf } from "./examples.js";
import { failure, GENERAL_MACHINES, result } from "./running.js";

const MULTI_SHOT = /pick-max|pick-all|backtracking|all-triples/;

const EFFECTS: Record<string, string[]> = {
  "tutorial/backtracking.eff": ["fail"],
  "tutorial/backtracking-fails.eff": ["fail"],
  "tutorial/nested-handlers.eff": ["print"],
};

describe.each([...examplesOf("tutorial"), ...examplesOf("coroutines")])("$name", (example) => {
  it("gives its result on every machine that covers it, and on every backend", () => {
    for (const machine of GENERAL_MACHINES) {
      const run = (): string => result(example.source, machine);
      if (machine === lambdaAc && MULTI_SHOT.test(example.name)) {
        expect(failure(run)).toMatch(/fragment: .* resumed a second time/);
      } else if (example.error) expect(failure(run), machine.name).toContain(example.error);
      else expect(run(), machine.name).toBe(example.result);
    }
  });

  it("has a type, with the effects that its outermost handler leaves", () => {
    const { effects } = inferType(parse(example.source));
    expect(effects).toEqual(EFFECTS[example.name] ?? []);
  });
});
