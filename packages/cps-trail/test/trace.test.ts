import { effect, handler, op } from "@reprise/core";
import { formatStep, type Step, trace } from "@reprise/cps-trail";
import { describe, expect, it } from "vitest";

const Ask = effect("Ask", { ask: op<(n: number) => number>() });
const addTen = (n: number) => n + 10;
const lessTwo = (n: number) => n - 2;

function stepsOf(builder) {
  const steps: Step[] = [];
  const asking = builder.control({ ask: (k, n) => k(n).map(lessTwo) });
  const result = trace(Ask.ask(3).map(addTen).handle(asking), (step) => steps.push(step));
  return { result, steps };
}

describe("trace", () => {
  it("shows a deep resumption's context go onto the meta-continuation", () => {
    const { result, steps } = stepsOf(handler(Ask));
    expect(result).toBe(11);
    expect(steps.map(formatStep)).toEqual([
      "enter handler Ask | c=[] t=• m=[]",
      "bind addTen | c=[] t=• m=[(handler Ask c=[] t=•)]",
      "perform Ask.ask 3 | c=[addTen] t=• m=[(handler Ask c=[] t=•)]",
      "bind lessTwo | c=[clause Ask.ask] t=• m=[]",
      "resume Ask.ask 3 | c=[lessTwo, clause Ask.ask] t=• m=[]",
      "return 3 | c=[addTen] t=• m=[(handler Ask c=[lessTwo, clause Ask.ask] t=•)]",
      "return 13 | c=[] t=• m=[(handler Ask c=[lessTwo, clause Ask.ask] t=•)]",
      "return 13 | c=[lessTwo, clause Ask.ask] t=• m=[]",
      "return 11 | c=[clause Ask.ask] t=• m=[]",
      "return 11 | c=[] t=• m=[]",
    ]);
  });

  it("shows a shallow resumption's context go onto the trail", () => {
    const { steps } = stepsOf(handler(Ask).shallow());
    expect(steps[5]).toEqual({
      action: "return",
      subject: "",
      values: [3],
      continuation: ["addTen"],
      trail: [["lessTwo", "clause Ask.ask"]],
      meta: [],
    });
  });

  it("shows the steps up to an error, and throws it", () => {
    const lines: string[] = [];
    function* failing() {
      throw new RangeError("too far");
    }
    expect(() => trace(failing, (step) => lines.push(formatStep(step)))).toThrow("too far");
    expect(lines).toEqual([
      "call failing | c=[] t=• m=[]",
      "return undefined | c=[failing] t=• m=[]",
      "throw RangeError: too far | c=[] t=• m=[]",
    ]);
  });
});
