import { type Computation, effect, fx, handler, mask, op, sync } from "@reprise/core";
import { run } from "@reprise/tail-opt";
import { describe, expect, it } from "vitest";

const asking = () => effect("Ask", { ask: op<() => number>() });
const Ask = asking();

/** A generator function's body, with a count of how often the backend has had to resume it. */
function counted<A>(body: () => Generator<never, A>) {
  const counter = { resumptions: -1 };
  const program = () => {
    const generator = body();
    const next = generator.next.bind(generator);
    generator.next = (value) => {
      counter.resumptions++;
      return next(value);
    };
    return generator;
  };
  return { counter, program: fx(program)() };
}

describe("tail-opt", () => {
  const twice = fx(function* () {
    return (yield* Ask.ask()) + (yield* sync(() => 1));
  });
  function* body() {
    return (yield* Ask.ask()) + (yield* twice());
  }

  it("does not suspend for a tail clause, a call or sync", () => {
    const { counter, program } = counted(body);
    expect(run(program.handle(handler(Ask).tail({ ask: () => 2 })))).toBe(5);
    expect(counter.resumptions).toBe(0);
  });

  it("suspends for a control clause", () => {
    const { counter, program } = counted(body);
    expect(run(program.handle(handler(Ask).control({ ask: (k) => k(2) })))).toBe(5);
    expect(counter.resumptions).toBe(2);
  });

  it.each([
    ["tail", (answer: number) => ({ ask: () => answer })],
    ["control", (answer: number) => ({ ask: (k) => k(answer) })],
  ])("reaches a %s clause past 100,000 other handlers with no search", (kind, clauses) => {
    // A search would take 10¹⁰ steps.
    const effects = Array.from({ length: 100_000 }, asking);
    let program: Computation<number, unknown> = fx(function* () {
      let sum = 0;
      for (const Each of effects) sum += yield* Each.ask();
      return sum;
    })();
    effects.forEach((Each, i) => {
      program = program.handle(handler(Each)[kind](clauses(i)));
    });
    expect(run(program)).toBe((100_000 * 99_999) / 2);
  });

  it("keeps effects apart whose evidence shares a slot", () => {
    const effects = Array.from({ length: 257 }, asking);
    const [first, last] = [effects[0], effects[256]];
    const giving = (Each, n: number) => handler(Each).tail({ ask: () => n });
    const both = first.ask().flatMap((a) => last.ask().map((b) => [a, b]));
    const masked = mask(last, both).handle(giving(last, 3));
    expect(run(masked.handle(giving(last, 2)).handle(giving(first, 1)))).toEqual([1, 2]);
    expect(() => run(masked.handle(giving(first, 1)))).toThrow(/has no handler/);
  });
});
