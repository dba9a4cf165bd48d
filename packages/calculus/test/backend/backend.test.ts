import { afterEach, describe, expect, it, vi } from "vitest";
import { planClause } from "../../src/backend/clause-kind.js";
import { backendMachine, parse } from "../../src/index.js";
import type { ExpressionOf } from "../../src/language/syntax.js";
import { BACKENDS, failure } from "../running.js";

const OP = "effect op : int -> int\n";

afterEach(() => {
  vi.restoreAllMocks();
});

describe("a clause on a backend", () => {
  it.each([
    ["handler", "x + 1", "abort"],
    ["handler", "k (op x)", "tail"],
    ["shallow handler", "k x", "control"],
    ["handler", "1 + k x", "control"],
    ["handler", "if x < 0 then k 0 else k x", "control"],
    ["handler", "k (k x)", "multi"],
    ["handler", "fun s -> k s", "multi"],
    ["handler", "(fun f -> f 1) k", "multi"],
    ["handler", "with handler {} handle k x", "multi"],
  ])("of a %s with the body %s is %s", (sort, body, kind) => {
    const { shallow, clauses } = parse(`${OP}${sort} { op(x; k) -> ${body} }`)
      .body as ExpressionOf<"handler">;
    expect(planClause(clauses[0], shallow).kind).toBe(kind);
  });
});

describe.each(BACKENDS)("a run on $name", (backend) => {
  const machine = backendMachine(backend);
  const endless = parse("let rec f x = 1 + f x in f 1");

  it("gives a located refusal wherever the steps run out, in a replay too", () => {
    const program = parse(`${OP}with handler { op(x; k) -> k 1 + k 2 } handle op 1 + op 2 + op 3`);
    const { steps } = machine.run(program);
    for (let maxSteps = 1; maxSteps < steps; maxSteps++) {
      expect(failure(() => machine.run(program, { maxSteps }))).toMatch(/^2:\d+ limit: /);
    }
  });

  it("gives a located refusal at the backend's own depth limit", () => {
    const shallow = backendMachine({
      ...backend,
      run: (program) => backend.run(program, { maxDepth: 100 }),
    });
    expect(failure(() => shallow.run(endless))).toMatch(
      /^1:\d+ limit: .* too deep for the backend/,
    );
  });

  it("is stopped by the clock, since the backend's own work is not counted", () => {
    let now = 0;
    vi.spyOn(Date, "now").mockImplementation(() => 1000 * now++);
    expect(failure(() => machine.run(endless))).toMatch(/^1:\d+ limit: .* after 5 seconds/);
  });
});
