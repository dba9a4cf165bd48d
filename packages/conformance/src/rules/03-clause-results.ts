import { type Computation, effect, fx, handle, handler, mask, op, pure, sync } from "@reprise/core";
import type { Case } from "../case.js";
import { resultOf, returned, type Trace, traceOf, untyped } from "../observe.js";
import { Ask, answer, askTwice, numeric } from "../vocabulary.js";

const Source = effect("Source", { take: op<() => unknown>() });
const anyAnswer = handler(Source).return((value: unknown) => value);

function* seven(): Generator<never, number> {
  return 7;
}

/** Each way that a plain function can give 7. */
const sevens: Record<string, () => number | Computation<number> | Generator<never, number>> = {
  "a value": () => 7,
  "a computation": () => sync(() => 7),
  "a generator": () => seven(),
};

/** Observes whether a program's result is the very computation it was given, not yet run. */
function handsBack(
  build: (value: Computation<void>) => Computation<unknown>,
): ReturnType<typeof traceOf> {
  return traceOf((trace: Trace) => {
    const value = trace.sync("run by mistake");
    return build(value).map((result) => result === value);
  });
}

export const clauseResults: Case[] = [
  ...Object.entries(sevens).map(
    ([what, give]): Case => ({
      title: `a plain clause of any kind may return ${what}`,
      rules: [3],
      run: ({ run }) => [
        run(Ask.ask().handle(numeric.tail({ ask: give }))),
        run(Ask.ask().handle(numeric.abort({ ask: give }))),
        run(Ask.ask().handle(numeric.control({ ask: give }))),
        run(Ask.ask().handle(numeric.multi({ ask: give }))),
        run(
          pure(0).handle(
            handler(Ask)
              .return(give)
              .tail({ ask: () => 0 }),
          ),
        ),
      ],
      expected: [7, 7, 7, 7, 7],
    }),
  ),
  {
    title: "a clause may be an fx function",
    rules: [3],
    run: resultOf(
      Ask.ask()
        .handle(handler(Ask).tail({ ask: askTwice }))
        .handle(answer(4)),
    ),
    expected: 8,
  },
  {
    title: "arrays, iterators, functions and promises from a plain clause are values",
    rules: [3],
    run: ({ run }) =>
      [[1], new Set([1]), [1].values(), { next: () => 1 }, seven, Promise.resolve(1), null].map(
        (value: unknown) =>
          run(Source.take().handle(anyAnswer.tail({ take: () => value }))) === value,
      ),
    expected: Array(7).fill(true),
  },
  {
    title: "pure hands a computation back from a plain tail clause as a value",
    rules: [3],
    run: handsBack((value) =>
      Source.take().handle(handler(Source).tail({ take: () => pure(value) })),
    ),
    expected: [returned(true)],
  },
  {
    title: "pure hands a computation back from a plain abort clause as a value",
    rules: [3],
    run: handsBack((value) =>
      Source.take().handle(handler(Source).abort({ take: () => pure(value) })),
    ),
    expected: [returned(true)],
  },
  {
    title: "a computation that an fx body returns is a value",
    rules: [3],
    run: handsBack(
      fx(function* (value) {
        return value;
      }),
    ),
    expected: [returned(true)],
  },
  {
    title: "a computation that a generator tail clause returns is a value",
    rules: [3],
    run: handsBack((value) =>
      Source.take().handle(
        handler(Source).tail({
          *take() {
            return value;
          },
        }),
      ),
    ),
    expected: [returned(true)],
  },
  {
    title: "a computation that a generator control clause returns is a value, unless it resumes",
    rules: [3, 8],
    run: handsBack((value) =>
      Source.take().handle(
        handler(Source).control({
          *take() {
            return untyped(value);
          },
        }),
      ),
    ),
    expected: [returned(true)],
  },
  {
    title: "a computation that map's callback returns is a value",
    rules: [3],
    run: handsBack((value) => pure(0).map(() => value)),
    expected: [returned(true)],
  },
  {
    title: "a computation that sync's thunk returns is a value",
    rules: [3],
    run: handsBack((value) => sync(() => value)),
    expected: [returned(true)],
  },
  {
    title: "a computation given to k is a value, and passes a handler with no return clause",
    rules: [3],
    run: handsBack((value) =>
      Source.take().handle(handler(Source).control({ take: (k) => k(value) })),
    ),
    expected: [returned(true)],
  },
  {
    title: "a resumption that an fx body returns is a value",
    rules: [3, 8],
    run: traceOf((trace) => {
      const later = fx(function* (resumption: Computation<number>) {
        return resumption;
      });
      const deferring = numeric.control({
        *ask(k) {
          const resumption = yield* later(k(1));
          trace("not yet resumed");
          return yield* resumption;
        },
      });
      return Ask.ask()
        .flatMap((n) => trace.sync("resumed").map(() => n))
        .handle(deferring);
    }),
    expected: ["not yet resumed", "resumed", returned(1)],
  },
  {
    title: "a program is a computation, a generator, or a function that returns either",
    rules: [3],
    run: ({ run }) => {
      const forms = () => [pure(7), seven(), () => pure(7), seven];
      return [
        forms().map((program) => run(program)),
        forms().map((program) => run(handle(program, answer(0)))),
        forms().map((program) => run(mask(Ask, program).handle(answer(0)).handle(answer(0)))),
      ];
    },
    expected: Array(3).fill([7, 7, 7, 7]),
  },
  {
    title: "a function given as a program is called on each run, and not before",
    rules: [3],
    run: traceOf((trace) => {
      const program = handle(() => {
        trace("called");
        return Ask.ask();
      }, answer(1));
      trace("built");
      return program.flatMap(() => program);
    }),
    expected: ["built", "called", "called", returned(1)],
  },
];
