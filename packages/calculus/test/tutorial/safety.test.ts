import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Meter } from "../../src/language/machine.js";
import { inferComputation } from "../../src/tutorial/infer.js";
import { lower } from "../../src/tutorial/lower.js";
import { type State, start, step } from "../../src/tutorial/step.js";
import { type Computation, within } from "../../src/tutorial/terms.js";
import { literal, primitive } from "../differential/build.js";
import { DECLARATIONS, EVERY_OPERATION, operationsIn } from "../differential/signature.js";
import { drawn } from "./grammars.js";

const STEPS_FOLLOWED = 80;

function computationOf({ focus, context }: State): Computation {
  let whole: Computation = focus;
  for (let link = context; link; link = link.next) whole = within(link.frame, whole);
  return whole;
}

/** Computations of type int, whose operations need not all be handled. */
const typed = drawn((grammar) => {
  const effects = grammar.below(2) * grammar.below(EVERY_OPERATION + 1);
  const body = grammar.expression("int", { variables: [], effects }, 20);
  // The addition keeps the type from getting more general when a branch is dropped.
  return {
    body: primitive("+", body, literal(0)),
    allowed: operationsIn(effects).map(({ name }) => name),
  };
});

describe("safety (theorem 4.2)", () => {
  it("has a typed computation return, call an operation of its type, or step and keep its type", () => {
    const endings = { return: 0, operation: 0 };
    const rules = new Set<string>();
    const isSafe = fc.property(typed, ({ body, allowed }) => {
      const meter = new Meter();
      let state = start(lower(body), meter);
      let effects: readonly string[] = allowed;
      for (let count = 0; count < STEPS_FOLLOWED; count++) {
        const typing = inferComputation(DECLARATIONS, computationOf(state));
        expect(typing.text).toMatch(/^int ! /);
        expect(typing.effects.filter((name) => !effects.includes(name))).toEqual([]);
        effects = typing.effects;
        // A stuck computation throws here.
        const next = step(state, meter);
        if (!next) break;
        rules.add(next.rule);
        state = next;
      }
      const { focus, context } = state;
      if (context) return;
      if (focus.kind === "operation") expect(effects).toContain(focus.operation);
      if (focus.kind === "operation" || focus.kind === "return") endings[focus.kind]++;
    });
    fc.assert(isSafe, { seed: 3, numRuns: 500 });
    expect(rules.size).toBe(9);
    expect(Math.min(endings.return, endings.operation)).toBeGreaterThan(50);
  });
});
