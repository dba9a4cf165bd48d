import type { Backend } from "@reprise/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { inferType, machines, type Program, parse, print } from "../../src/index.js";
import { BACKENDS } from "../running.js";
import { compare } from "./compare.js";
import { FEATURES, features } from "./features.js";
import { programs } from "./programs.js";

const RUNS = 3000;

describe("random programs", () => {
  it("give one result and one order of operations on every machine and backend", () => {
    const counts = new Map<string, number>();
    const agrees = fc.property(programs, (program) => {
      for (const name of [...features(program), ...compare(program, BACKENDS)]) {
        counts.set(name, (counts.get(name) ?? 0) + 1);
      }
    });
    fc.assert(agrees, { seed: 5, numRuns: RUNS });
    const spellings = BACKENDS.flatMap(({ name }) => [`${name} (fx)`, `${name} (flatMap)`]);
    for (const name of [...FEATURES, ...machines.map((machine) => machine.name), ...spellings]) {
      expect(counts.get(name), name).toBeGreaterThan(RUNS / 50);
    }
  });

  it("are well typed, and handle all their operations", () => {
    const isPure = fc.property(programs, (program) => inferType(program).effects.length === 0);
    fc.assert(isPure, { seed: 6, numRuns: 1000 });
  });

  it("show up a backend with a wrong result, or one that repeats its operations", () => {
    const [sound] = BACKENDS;
    const program = parse("effect a : int -> int  with handler { a(x; k) -> k x } handle a 1");
    const wrong = { ...sound, run: () => 2 } as Backend;
    const repeating: Backend = { ...sound, run: (work) => sound.run(work) && sound.run(work) };
    expect(() => compare(program, [wrong])).toThrow(/reference: 1 after \[a 1\]\n.*: 2 after/);
    expect(() => compare(program, [repeating])).toThrow(/: 1 after \[a 1; a 1\]/);
  });

  it("shrink to a few lines that still have the fault", () => {
    const isFaulty = (program: Program): boolean =>
      features(program).includes("handler copied with a continuation");
    const isSound = fc.property(programs, (program) => !isFaulty(program));
    const [shrunk] = fc.check(isSound, { seed: 7 }).counterexample as [Program];
    expect(isFaulty(shrunk)).toBe(true);
    expect(print({ ...shrunk, declarations: [] }).length).toBeLessThan(200);
    expect(fc.stringify(shrunk)).toBe(print(shrunk));
  });

  it.each([
    ["with handler { a(x; k) -> x } handle if true then 1 else a 1", []],
    ["with handler { a(x; k) -> x } handle a 1", ["deep handler", "never resumed"]],
    [
      "with handler { a(x; k) -> k 1; k 2 } handle a 1",
      [
        "deep handler",
        "resumed many times",
        "resumed in tail position",
        "resumed out of tail position",
      ],
    ],
    [
      "(with handler { a(x; k) -> k } handle a 1) 2",
      ["deep handler", "resumed once", "resumed after its clause"],
    ],
  ])("are credited only with what happens when they run: %s", (body, expected) => {
    expect(features(parse(`effect a : int -> int  ${body}`))).toEqual(expected);
  });
});
