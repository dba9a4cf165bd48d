import { fx, handle, handler, pure } from "@reprise/core";
import type { Case } from "../case.js";
import { returned, threw, traceOf, untyped } from "../observe.js";
import { Ask, answer, askTwice, caught, guarded } from "../vocabulary.js";

function* one(): Generator<never, number> {
  return 1;
}

async function* asynchronous(): AsyncGenerator<never, number> {
  return 1;
}

const yielding = fx(function* (value: unknown) {
  yield untyped(value);
});

/** What is yielded by mistake, and what the error must offer in its place. */
const strayYields: [string, () => unknown, RegExp][] = [
  ["a number", () => 42, /yield\*/],
  ["nothing", () => undefined, /yield\*/],
  ["null", () => null, /yield\*/],
  ["a plain object", () => ({ kind: 0, tag: "pure" }), /yield\*/],
  ["a promise", () => Promise.resolve(1), /wait\(/],
  ["a generator without the star", one, /yield\*/],
  ["an fx function that was not called", () => askTwice, /yield\*/],
];

export const misuse: Case[] = [
  ...strayYields.map(
    ([what, make, wayOut]): Case => ({
      title: `yielding ${what} is a TypeError that says what to write`,
      rules: [20],
      run: traceOf((trace) => guarded(trace, "finally", yielding(make()))),
      expected: ["finally", threw("TypeError", wayOut)],
    }),
  ),
  {
    title: "a stray yield runs the finally blocks of its own generator",
    rules: [20, 10],
    run: traceOf((trace) =>
      fx(function* () {
        try {
          yield untyped(42);
        } finally {
          trace("finally");
        }
      }),
    ),
    expected: ["finally", threw("TypeError")],
  },
  {
    title: "a stray yield in a tail clause is thrown at the operation",
    rules: [20, 9],
    run: traceOf(() =>
      caught(Ask.ask()).handle(
        handler(Ask).tail({
          *ask() {
            yield untyped(42);
            return 1;
          },
        }),
      ),
    ),
    expected: [returned("caught TypeError")],
  },
  {
    title: "giving fx an async generator is a TypeError that points to wait",
    rules: [20],
    run: traceOf(() => untyped(fx(untyped(asynchronous)))),
    expected: [threw("TypeError", /async/, /wait\(/)],
  },
  {
    title: "running an async generator is a TypeError that points to wait",
    rules: [20],
    run: traceOf(() => untyped(asynchronous)),
    expected: [threw("TypeError", /async/, /wait\(/)],
  },
  {
    title: "running what is not a program is a TypeError",
    rules: [20],
    run: traceOf(() => untyped(42)),
    expected: [threw("TypeError", /computation/)],
  },
  {
    title: "a function given as a program that returns a plain value is a TypeError",
    rules: [20],
    run: traceOf(() =>
      untyped(
        handle(
          untyped(() => 42),
          answer(1),
        ),
      ),
    ),
    expected: [threw("TypeError", /computation/)],
  },
  {
    title: "a flatMap callback that returns a plain value is a TypeError that points to map",
    rules: [20],
    run: traceOf((trace) =>
      untyped(
        guarded(
          trace,
          "finally",
          pure(1).flatMap(() => untyped(2)),
        ),
      ),
    ),
    expected: ["finally", threw("TypeError", /flatMap/, /\bmap\b/)],
  },
  {
    title: "running a generator object a second time is a TypeError",
    rules: [20],
    run: traceOf((trace) => {
      const program = handle(one(), answer(1));
      return program.map(trace).flatMap(() => program);
    }),
    expected: [1, threw("TypeError", /generator/)],
  },
];
