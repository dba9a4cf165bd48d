import { describe, expect, it } from "vitest";
import { openFloatingMachines } from "../../src/open-floating/systems.js";
import { reference } from "../../src/tutorial/reference.js";
import { examplesOf, PAPERS } from "../examples.js";
import { failure, result } from "../running.js";
import { trailMachines } from "./trail-machines.js";

describe.each(PAPERS.flatMap(examplesOf))("$name", ({ source, result: value, error }) => {
  it("gives its result with trails, and in Fε+open unless it has a shallow handler", () => {
    for (const machine of [reference, ...trailMachines, ...openFloatingMachines]) {
      const run = (): string => result(source, machine);
      if (openFloatingMachines.includes(machine) && source.includes("shallow handler {")) {
        expect(failure(run)).toMatch(/fragment: .* this handler is shallow/);
      } else if (error) expect(failure(run), machine.name).toContain(error);
      else expect(run(), machine.name).toBe(value);
    }
  });
});
