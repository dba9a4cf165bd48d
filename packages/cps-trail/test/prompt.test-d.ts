import type { Computation } from "@reprise/core";
import { type Prompt, prompt, reset, run, shift } from "@reprise/cps-trail";
import { expectTypeOf, it } from "vitest";

it("counts a prompt as an effect until its reset", () => {
  const p = prompt<number>();
  const doubled = shift(p, (k) => k(3).flatMap(k)).map((n) => n * 2);
  expectTypeOf(doubled).toEqualTypeOf<Computation<number, Prompt<number>>>();
  expectTypeOf(run(reset(p, doubled))).toEqualTypeOf<number>();
  // @ts-expect-error there is no reset
  run(doubled);
  // @ts-expect-error the answer is a number
  reset(p, doubled.map(String));
});
