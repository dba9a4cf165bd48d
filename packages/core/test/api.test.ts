import { effect, fx, handler, op, pure, toComputation } from "@reprise/core";
import { describe, expect, it } from "vitest";
import { backends } from "../../../test/backends.js";

const Ask = effect("Ask", { ask: op<() => number>() });

describe.each(backends)("on $name", ({ run }) => {
  it("toComputation lets yield* run every form of program, lazily", () => {
    let calls = 0;
    function* body() {
      return ++calls;
    }
    const forms = [pure(0), body, body(), () => pure(++calls)].map(toComputation);
    expect(calls).toBe(0);
    const all = fx(function* () {
      const results = [];
      for (const form of forms) results.push(yield* form);
      return results;
    });
    expect(run(all())).toEqual([0, 1, 2, 3]);
    expect(() => toComputation(1 as never)).toThrow(/toComputation was given 1/);
  });

  it.each(["throw", "discard", "detach"])("k.%s says so if it has lost its k", (method) => {
    const losing = handler(Ask).control({ ask: (k) => pure(1).flatMap(k[method]) });
    expect(() => run(Ask.ask().handle(losing))).toThrow(`k.${method} was called without its k`);
  });
});
