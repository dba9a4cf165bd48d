import { type Computation, type Handler, handler } from "@reprise/core";
import type { Case } from "../case.js";
import { resultOf, returned, threw, traceOf, untyped } from "../observe.js";
import {
  Ask,
  add,
  answer,
  askTwice,
  Fail,
  guarded,
  Log,
  logTo,
  numeric,
  orReason,
  state,
} from "../vocabulary.js";

/** Handlers whose answer to one `Ask.ask` is what `work` gives, run in each kind of clause. */
const inEachClause = <E>(
  work: Computation<number, E>,
): Record<string, Handler<typeof Ask, number, number, E>> => ({
  "a tail clause": numeric.tail({ ask: () => work }),
  "an abort clause": numeric.abort({ ask: () => work }),
  "a control clause": numeric.control({ ask: (k) => work.flatMap(k) }),
  "a control clause that has resumed": numeric.control({ ask: (k) => k(0).flatMap(() => work) }),
  "a multi clause": numeric.multi({ ask: (k) => work.flatMap(k) }),
  "a return clause": handler(Ask)
    .return((_: number) => work)
    .tail({ ask: () => 0 }),
});

const plusOne = handler(Ask).tail({
  *ask() {
    return (yield* Ask.ask()) + 1;
  },
});

export const clauseScope: Case[] = [
  ...Object.entries(inEachClause(Ask.ask())).map(
    ([clause, asking]): Case => ({
      title: `${clause} that performs its own effect reaches the next handler out`,
      rules: [2],
      run: resultOf(Ask.ask().handle(asking).handle(answer(7))),
      expected: 7,
    }),
  ),
  ...Object.entries(inEachClause(add(1))).map(
    ([clause, adding]): Case => ({
      title: `${clause} does not see the handlers inside its own`,
      rules: [2],
      run: resultOf(Ask.ask().handle(state(10)).handle(adding).handle(state(20))),
      expected: 21,
    }),
  ),
  {
    title: "a tail clause's operation is unhandled if the only handler is inside",
    rules: [2, 1],
    run: traceOf((trace) =>
      untyped(
        Ask.ask()
          .handle(state(0))
          .handle(handler(Ask).tail({ ask: () => add(1) }))
          .handle(logTo(trace)),
      ),
    ),
    expected: [threw("UnhandledEffectError", /State\.get/, /handlers in scope: Log\n/)],
  },
  {
    title: "the body has its own handlers back after a tail clause with effects",
    rules: [2],
    run: resultOf(
      Ask.ask()
        .flatMap(add)
        .handle(state(100))
        .handle(handler(Ask).tail({ ask: () => add(1) }))
        .handle(state(20)),
    ),
    expected: 121,
  },
  {
    title: "tail clauses forward through a chain of handlers",
    rules: [2],
    run: resultOf(askTwice().handle(plusOne).handle(plusOne).handle(plusOne).handle(answer(10))),
    expected: 26,
  },
  {
    title: "a tail clause can install handlers of its own",
    rules: [2],
    run: resultOf(
      askTwice()
        .handle(handler(Ask).tail({ ask: () => askTwice().handle(plusOne) }))
        .handle(answer(10)),
    ),
    expected: 44,
  },
  {
    title: "a tail clause keeps its scope when an outer handler suspends and resumes it",
    rules: [2, 4],
    run: traceOf((trace) => {
      const logging = handler(Ask).tail({
        *ask() {
          const n = yield* Ask.ask();
          yield* Log.log(`clause got ${n}`);
          return n;
        },
      });
      return Ask.ask()
        .flatMap((n) => Log.log(`body got ${n}`).map(() => n))
        .handle(logTo(trace, "inner: "))
        .handle(logging)
        .handle(numeric.control({ ask: (k) => k(1).map((n) => n * 10) }))
        .handle(logTo(trace, "outer: "));
    }),
    expected: ["outer: clause got 1", "inner: body got 1", returned(10)],
  },
  {
    title: "a tail clause's abort passes the body's handler of that effect",
    rules: [2, 10],
    run: traceOf((trace) =>
      guarded(trace, "body", Ask.ask())
        .handle(orReason)
        .map(() => "stopped inside")
        .handle(handler(Ask).tail({ ask: () => guarded(trace, "clause", Fail.fail("no answer")) }))
        .handle(orReason),
    ),
    expected: ["clause", "body", returned("failed: no answer")],
  },
  {
    title: "a handler that a clause puts around k handles the rest of the body",
    rules: [2, 4],
    run: resultOf(
      add(1)
        .flatMap(Ask.ask)
        .flatMap(add)
        .handle(numeric.control({ ask: (k) => k(5).handle(state(100)) }))
        .handle(state(0)),
    ),
    expected: 105,
  },
];
