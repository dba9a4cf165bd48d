import { type Computation, fx, handle, handler, mask, pure } from "@reprise/core";
import type { Case } from "../case.js";
import { resultOf, returned, threw, traceOf, untyped } from "../observe.js";
import {
  Amb,
  Ask,
  add,
  answer,
  askTwice,
  caught,
  everyOutcome,
  Fail,
  guarded,
  Log,
  logTo,
  numeric,
  orReason,
  Pause,
  state,
  tryFinally,
} from "../vocabulary.js";

const spellings = {
  fx: askTwice(),
  flatMap: Ask.ask().flatMap((a) => Ask.ask().map((b) => a + b)),
};

const shallow = handler(Ask)
  .shallow()
  .return((n: number) => n);
const answerOnce = (n: number) => shallow.control({ ask: (k) => k(n) });

export const deepAndShallow: Case[] = [
  ...Object.entries(spellings).flatMap(([spelling, twice]): Case[] => [
    {
      title: `k puts a deep handler back and evaluates to its answer, with ${spelling}`,
      rules: [4],
      run: resultOf(
        twice.handle(
          handler(Ask)
            .return((n: number) => `return(${n})`)
            .control({ ask: (k) => k(1).map((text) => `ask(${text})`) }),
        ),
      ),
      expected: "ask(ask(return(2)))",
    },
    {
      title: `a shallow handler handles one operation, with ${spelling}`,
      rules: [4],
      run: resultOf(twice.handle(answerOnce(1)).handle(answer(10))),
      expected: 11,
    },
    {
      title: `a shallow k holds its caller's frames when it is captured again, with ${spelling}`,
      rules: [4],
      run: resultOf(
        twice
          .handle(shallow.control({ ask: (k) => k(1).map((n) => n * 2) }))
          .handle(
            numeric.multi({ ask: (k) => k(10).flatMap((a) => k(20).map((b) => a * 100 + b)) }),
          ),
      ),
      expected: 2242,
    },
    {
      title: `no copy of a shallow multi continuation has the handler, with ${spelling}`,
      rules: [4, 12],
      run: resultOf(
        twice
          .handle(shallow.multi({ ask: (k) => k(1).flatMap((a) => k(2).map((b) => a * 100 + b)) }))
          .handle(answer(10)),
      ),
      expected: 1112,
    },
  ]),
  {
    title: "the return clause applies to the body's result, not to a clause's answer",
    rules: [4],
    run: ({ run }) => {
      const tagged = handler(Ask).return((n: number) => `returned ${n}`);
      return [
        run(Ask.ask().handle(tagged.tail({ ask: () => 1 }))),
        run(Ask.ask().handle(tagged.abort({ ask: () => "aborted" }))),
        run(Ask.ask().handle(tagged.control({ ask: () => "dropped" }))),
        run(Ask.ask().handle(tagged.control({ ask: (k) => k.discard("discarded") }))),
      ];
    },
    expected: ["returned 1", "aborted", "dropped", "discarded"],
  },
  {
    title: "an abort after a resumption is the answer of that k",
    rules: [4, 10],
    run: resultOf(
      Ask.ask()
        .flatMap(() => Fail.fail("late"))
        .handle(
          handler(Ask, Fail)
            .return((text: string) => text)
            .abort({ fail: (reason) => reason })
            .control({ ask: (k) => k(1).map((text) => `k gave ${text}`) }),
        ),
    ),
    expected: "k gave late",
  },
  {
    title: "k puts back the handlers that were between the operation and its own",
    rules: [4],
    run: traceOf((trace) =>
      askTwice()
        .flatMap((n) => Log.log(`sum ${n}`).map(() => n))
        .flatMap(add)
        .handle(state(10))
        .handle(logTo(trace))
        .handle(numeric.control({ ask: (k) => k(1).map((n) => n * 2) })),
    ),
    expected: ["sum 2", returned(48)],
  },
  {
    title: "a shallow k evaluates to the body's own result",
    rules: [4],
    run: ({ run }) => {
      const tagged = handler(Ask)
        .shallow()
        .return((n: number) => `returned ${n}`)
        .control({ ask: (k) => k(1).map((n) => `k gave ${n}`) });
      return [run(Ask.ask().handle(tagged)), run(pure(2).handle(tagged))];
    },
    expected: ["k gave 1", "returned 2"],
  },
  {
    title: "a second operation after a shallow resumption can be unhandled",
    rules: [4, 1],
    run: traceOf(() => untyped(askTwice().handle(answerOnce(1)))),
    expected: [threw("UnhandledEffectError", /Ask\.ask/)],
  },
  {
    title: "a shallow handler stays while operations pass it",
    rules: [4],
    run: resultOf(
      Pause.pause()
        .flatMap(askTwice)
        .handle(answerOnce(1))
        .handle(handler(Pause).control({ pause: (k) => k(0) }))
        .handle(answer(10)),
    ),
    expected: 11,
  },
  {
    title: "a shallow handler of two effects is gone for both after one operation",
    rules: [4],
    run: traceOf((trace) =>
      Ask.ask()
        .flatMap((n) => Log.log(`got ${n}`))
        .handle(
          handler(Ask, Log)
            .shallow()
            .abort({ log: () => trace("still there") })
            .control({ ask: (k) => k(1) }),
        )
        .handle(logTo(trace)),
    ),
    expected: ["got 1", returned(undefined)],
  },
  {
    title: "a shallow clause can put another handler around k",
    rules: [4],
    run: resultOf(() => {
      const countFrom = (n: number, body: Computation<number, typeof Ask>): Computation<number> =>
        body.handle(shallow.control({ ask: (k) => countFrom(n + 1, k(n)) }));
      return countFrom(
        1,
        askTwice().flatMap((a) => askTwice().map((b) => a * 10 + b)),
      );
    }),
    expected: 37,
  },
  {
    title: "a shallow k keeps the deep handlers inside it",
    rules: [4, 5],
    run: resultOf(add(1).flatMap(Ask.ask).flatMap(add).handle(state(10)).handle(answerOnce(100))),
    expected: 111,
  },
  {
    title: "a mask no longer counts a shallow handler that has resumed",
    rules: [4, 1],
    run: resultOf(
      handle(function* () {
        const before = yield* mask(Ask, Ask.ask());
        yield* Ask.ask();
        return before * 10 + (yield* mask(Ask, Ask.ask()));
      }, answerOnce(1))
        .handle(answer(2))
        .handle(answer(3)),
    ),
    expected: 23,
  },
  {
    title: "a shallow handler's abort clause runs after the body is unwound",
    rules: [4, 10],
    run: traceOf((trace) =>
      guarded(trace, "finally", Fail.fail("stop")).handle(
        handler(Fail)
          .shallow()
          .abort({ fail: (reason) => trace(reason) }),
      ),
    ),
    expected: ["finally", "stop", returned(undefined)],
  },
  {
    title: "an abort passes through a shallow clause that is waiting for its k",
    rules: [4, 10],
    run: traceOf((trace) =>
      guarded(
        trace,
        "body",
        Ask.ask().flatMap(() => Fail.fail("stop")),
      )
        .handle(shallow.control({ ask: (k) => guarded(trace, "clause", k(1)) }))
        .handle(orReason),
    ),
    expected: ["body", "clause", returned("failed: stop")],
  },
  {
    title: "a shallow k can throw, and its body's error comes back to the clause",
    rules: [4, 9],
    run: traceOf((trace) =>
      guarded(trace, "body", Ask.ask()).handle(
        handler(Ask)
          .shallow()
          .return((n: number) => String(n))
          .control({ ask: (k) => caught(k.throw("oops")).map(String) }),
      ),
    ),
    expected: ["body", returned("caught oops")],
  },
  {
    title: "the cleanup of a dropped shallow k does not have that handler",
    rules: [11, 4],
    run: traceOf((trace) =>
      tryFinally(Ask.ask(), Ask.ask().map(trace))
        .handle(shallow.control({ ask: () => -1 }))
        .handle(answer(10)),
    ),
    expected: [10, returned(-1)],
  },
  {
    title: "a discarded shallow k gives its answer, and its cleanup does not have that handler",
    rules: [11, 4],
    run: traceOf((trace) =>
      tryFinally(Ask.ask(), Ask.ask().map(trace))
        .handle(shallow.control({ ask: (k) => k.discard(5).map((n) => Number(n) + 1) }))
        .handle(answer(10)),
    ),
    expected: [10, returned(6)],
  },
  {
    title: "a shallow handler that is being left by an abort is still in place for cleanup",
    rules: [11, 4],
    run: resultOf(
      tryFinally(Fail.fail("first"), Fail.fail("second"))
        .handle(
          handler(Fail)
            .shallow()
            .abort({ fail: (reason) => `shallow: ${reason}` }),
        )
        .handle(orReason),
    ),
    expected: "shallow: second",
  },
  {
    title: "a shallow handler inside a multi handler is used up in each copy",
    rules: [13, 4],
    run: resultOf(
      fx(function* () {
        yield* Amb.flip();
        const sum = yield* askTwice();
        yield* Amb.flip();
        return sum + (yield* Ask.ask());
      })()
        .handle(answerOnce(1))
        .handle(everyOutcome<number>())
        .handle(answer(10)),
    ),
    expected: [21, 21, 21, 21],
  },
];
