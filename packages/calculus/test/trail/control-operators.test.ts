import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parse } from "../../src/language/parse.js";
import {
  controlTerms,
  evaluateDirectly,
  OPERATORS,
  type Operator,
  source,
} from "./control-terms.js";
import { readExample } from "./read-example.js";
import { outcome, trailMachines } from "./trail-machines.js";

const ENCODINGS: [file: string, delimiter: string, operators: readonly Operator[]][] = [
  ["shift-reset", "reset", ["shift"]],
  ["shift0-reset0", "reset0", ["shift0"]],
  ["control-prompt", "prompt", ["control"]],
  ["control0-prompt0", "prompt0", ["control0"]],
  ["four-operators", "delimit", OPERATORS],
];

describe.each(ENCODINGS)("the handlers of %s", (file, delimiter, operators) => {
  it("give what the operators' direct semantics gives, and what no other operator's does", () => {
    const text = readExample("trail", file).trimEnd();
    const definitions = text.slice(0, text.lastIndexOf("\n"));
    const rivals = OPERATORS.filter((other) => operators.length > 1 || other !== operators[0]);
    const toldApart = new Map(rivals.map((rival) => [rival, 0]));
    let finished = 0;
    fc.assert(
      fc.property(controlTerms(operators), (term) => {
        const expected = evaluateDirectly(term);
        if (expected === "too long") return;
        const program = parse(`${definitions}\n${source(term, delimiter)}`);
        for (const machine of trailMachines) {
          const [first] = outcome(machine, program).split(" ");
          expect(first).toBe(expected === "undelimited" ? "unhandled" : String(expected));
        }
        if (expected === "undelimited") return;
        finished++;
        for (const [rival, count] of toldApart) {
          if (evaluateDirectly(term, () => rival) !== expected) toldApart.set(rival, count + 1);
        }
      }),
      { seed: 2022, numRuns: 250 },
    );
    expect(finished).toBeGreaterThan(80);
    expect(Math.min(...toldApart.values())).toBeGreaterThan(8);
  });
});
