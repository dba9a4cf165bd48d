import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ProgramError } from "../../src/language/program-error.js";
import type { Program } from "../../src/language/syntax.js";
import { typeOf } from "../../src/open-floating/check.js";
import { measure } from "../../src/open-floating/counts.js";
import { elaborate } from "../../src/open-floating/elaborate.js";
import { erase } from "../../src/open-floating/erase.js";
import { runWithEvidence } from "../../src/open-floating/evidence.js";
import { floatOpens } from "../../src/open-floating/float.js";
import { Reduction } from "../../src/open-floating/reduce.js";
import type { Style } from "../../src/open-floating/row-policy.js";
import { showProgram, showUntyped } from "../../src/open-floating/show-term.js";
import type { TypedProgram } from "../../src/open-floating/terms.js";
import { sameType } from "../../src/open-floating/types.js";
import { reference } from "../../src/tutorial/reference.js";
import { summary } from "../differential/compare.js";
import { programs } from "../differential/programs.js";
import { callingPrograms } from "./calling-programs.js";

const styles = fc.constantFrom<Style>("opened", "opened", "monomorphic", "polymorphic");

/** Checks each generated program that Fε+open covers, and says how many those were. */
function forCovered(
  numRuns: number,
  check: (typed: TypedProgram, source: Program) => void,
): number {
  let covered = 0;
  fc.assert(
    fc.property(fc.oneof(programs, callingPrograms), styles, (source, style) => {
      let typed: TypedProgram;
      try {
        typed = elaborate(source, style);
      } catch (error) {
        if (error instanceof ProgramError && error.kind === "fragment") return;
        throw error;
      }
      covered++;
      check(typed, source);
    }),
    { seed: 2021, numRuns },
  );
  return covered;
}

describe("open floating", () => {
  it("keeps the type and the erasure of a program (theorem 3)", () => {
    let changed = 0;
    const covered = forCovered(800, (typed) => {
      const floated = floatOpens(typed);
      expect(sameType(typeOf(floated), typeOf(typed))).toBe(true);
      expect(erase(floated)).toEqual(erase(typed));
      // A floated program has `under`s for the pass to remove, which an elaborated one has not.
      expect(showProgram(floatOpens(floated))).toBe(showProgram(floated));
      if (showProgram(floated) !== showProgram(typed)) changed++;
    });
    expect(covered).toBeGreaterThan(500);
    expect(changed).toBeGreaterThan(250);
  });

  it("keeps the result and the operations when handlers are found by evidence", () => {
    let adjusted = 0;
    let replayed = 0;
    const covered = forCovered(500, (typed, source) => {
      const expected = summary(reference.run(source));
      expect(summary(runWithEvidence(typed).run)).toBe(expected);
      expect(summary(runWithEvidence(floatOpens(typed)).run)).toBe(expected);
      const { adjustments, replays } = measure(typed);
      if (adjustments > 0) adjusted++;
      if (replays > 0) replayed++;
    });
    expect(covered).toBeGreaterThan(300);
    expect(adjusted).toBeGreaterThan(150);
    expect(replayed).toBeGreaterThan(50);
  });
});

describe("reduction in Fε+open", () => {
  const MAX_STEPS = 120;

  it("keeps the type at every step, and ends in a value (theorems 1 and 2)", () => {
    const fired = new Map<string, number>();
    let turn = 0;
    const covered = forCovered(150, (typed, source) => {
      const program = turn++ % 2 === 0 ? typed : floatOpens(typed);
      const type = typeOf(program);
      const reduction = new Reduction(program);
      for (let steps = 0; steps < MAX_STEPS; steps++) {
        const rule = reduction.step();
        if (!rule) break;
        fired.set(rule, (fired.get(rule) ?? 0) + 1);
        if (!sameType(typeOf({ ...program, body: reduction.term }), type)) expect.fail(rule);
      }
      expect(summary(reduction.run())).toBe(summary(reference.run(source)));
    });
    expect(covered).toBeGreaterThan(90);
    for (const rule of ["app", "handler", "return", "perform", "let", "tapp", "open", "under"]) {
      expect(fired.get(rule), rule).toBeGreaterThan(20);
    }
  });

  it("takes the steps of the erased program, and others that erasure does not see", () => {
    let unseen = 0;
    const covered = forCovered(120, (typed) => {
      const reduction = new Reduction(floatOpens(typed));
      const untyped = new Reduction(erase(typed));
      for (let steps = 0; steps < MAX_STEPS; steps++) {
        const rule = reduction.step();
        if (rule === "tapp" || rule === "open" || rule === "under") unseen++;
        else expect(untyped.step()).toBe(rule);
        if (!rule) break;
        const [left, right] = [reduction, untyped].map(({ term }) =>
          showUntyped(erase({ ...typed, body: term })),
        );
        expect(left).toBe(right);
      }
    });
    expect(covered).toBeGreaterThan(70);
    expect(unseen).toBeGreaterThan(200);
  });
});
