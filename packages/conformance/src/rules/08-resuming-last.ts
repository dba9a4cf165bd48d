import {
  type Computation,
  type Continuation,
  fx,
  type Handler,
  handler,
  pure,
} from "@reprise/core";
import type { Case } from "../case.js";
import { resultOf, returned, traceOf } from "../observe.js";
import {
  Ask,
  answer,
  asCleanup,
  caught,
  guarded,
  numeric,
  Parking,
  Pause,
  raise,
} from "../vocabulary.js";
import { handOver } from "./hand-over.js";

/** Handlers that answer 1, one for each way to resume last. */
const resumingLast: Record<string, Handler<typeof Ask, number, number>> = {
  "(k) => k(v)": numeric.control({ ask: (k) => k(1) }),
  "c.flatMap(k)": numeric.control({ ask: (k) => pure(1).flatMap(k) }),
  "return k(v)": numeric.control({
    *ask(k) {
      return k(yield* pure(1));
    },
  }),
};

const sumOfAnswers = fx(function* (count: number) {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += yield* Ask.ask();
  return sum;
});

const anyAnswer = handler(Ask).return((value: unknown) => value);

export const resumeLast: Case[] = [
  ...Object.entries(resumingLast).flatMap(([form, resuming]): Case[] => [
    {
      title: `${form} leaves no frame behind`,
      rules: [8, 18],
      run: ({ run }) => run(sumOfAnswers(1000).handle(resuming), { maxDepth: 50 }),
      expected: 1000,
    },
    {
      title: `${form} leaves no frame behind when it resumes cleanup`,
      rules: [8, 11],
      run: ({ run }) => run(asCleanup(sumOfAnswers(1000)).handle(resuming), { maxDepth: 50 }),
      expected: 1000,
    },
    {
      title: `${form} resumes a million times in constant space`,
      rules: [8, 18],
      scale: "constant-space",
      run: resultOf(sumOfAnswers(1_000_000).handle(resuming)),
      expected: 1_000_000,
    },
  ]),
  {
    title: "a multi clause that resumes last leaves no frame behind",
    rules: [8, 12],
    run: ({ run }) =>
      [
        numeric.multi({ ask: (k) => k(1) }),
        numeric.multi({ ask: (k) => pure(1).flatMap(k) }),
        numeric.multi({
          *ask(k) {
            return k(1);
          },
        }),
      ].map((resuming) => run(sumOfAnswers(1000).handle(resuming), { maxDepth: 50 })),
    expected: [1000, 1000, 1000],
  },
  {
    title: "a tail clause that has effects leaves no frame behind",
    rules: [8, 2],
    run: ({ run }) =>
      run(
        sumOfAnswers(1000)
          .handle(numeric.tail({ ask: () => sumOfAnswers(2) }))
          .handle(answer(1)),
        { maxDepth: 50 },
      ),
    expected: 2000,
  },
  {
    title: "return k.throw(e) leaves no frame behind",
    rules: [8, 9],
    run: ({ run }) => {
      const refusing = handler(Ask).control({
        *ask(k) {
          return k.throw("refused");
        },
      });
      const retry = (n: number): Computation<unknown, typeof Ask> =>
        n === 0 ? caught(Ask.ask()) : caught(Ask.ask()).flatMap(() => retry(n - 1));
      return run(retry(1000).handle(refusing), { maxDepth: 50 });
    },
    expected: "caught refused",
  },
  ...[true, false].flatMap((detach): Case[] => {
    const which = detach ? "detached continuations" : "continuations that are not detached";
    return [
      {
        title: `shallow handlers that hand over ${which} leave no frame behind`,
        rules: [8, 4],
        run: ({ run }) => run(handOver(1000, { detach }), { maxDepth: 50 }),
        expected: 1000,
      },
      {
        title: `shallow handlers that hand over ${which} of cleanup leave no frame behind`,
        rules: [8, 4, 11],
        run: ({ run }) => run(handOver(1000, { detach, inCleanup: true }), { maxDepth: 50 }),
        expected: 1000,
      },
      {
        title: `shallow handlers hand over ${which} two million times in constant space`,
        rules: [8, 4, 18],
        scale: "constant-space",
        run: resultOf(() => handOver(1_000_000, { detach })),
        expected: 1_000_000,
      },
    ];
  }),
  ...(["control", "multi"] as const).map(
    (kind): Case => ({
      title: `return k(v) resumes after the ${kind} clause's finally block`,
      rules: [8, 10],
      run: traceOf((trace) => {
        function* ask(k: Continuation<number, number>) {
          try {
            return k(1);
          } finally {
            yield* trace.sync("clause");
          }
        }
        const resuming = kind === "control" ? numeric.control({ ask }) : numeric.multi({ ask });
        return guarded(trace, "body", Ask.ask()).handle(resuming);
      }),
      expected: ["clause", "body", returned(1)],
    }),
  ),
  {
    title: "the catch block around return k(v) does not see the body's error",
    rules: [8, 9],
    run: traceOf(() =>
      Ask.ask()
        .flatMap(() => raise("oops"))
        .handle(
          numeric.control({
            *ask(k) {
              try {
                return k(1);
              } catch {
                return -1;
              }
            },
          }),
        ),
    ),
    expected: [{ threw: "oops" }],
  },
  {
    title: "return k(v) does not resume if the clause's finally block throws",
    rules: [8, 10],
    run: traceOf((trace) =>
      guarded(
        trace,
        "unwound",
        Ask.ask().flatMap(() => trace.sync("resumed")),
      ).handle(
        handler(Ask).control({
          *ask(k) {
            try {
              return k(1);
            } finally {
              yield* raise("oops");
            }
          },
        }),
      ),
    ),
    expected: ["unwound", { threw: "oops" }],
  },
  {
    title: "return k.discard(answer) unwinds the body and answers",
    rules: [8, 10],
    run: traceOf((trace) =>
      guarded(trace, "finally", Ask.ask()).handle(
        anyAnswer.control({
          *ask(k) {
            return k.discard("discarded");
          },
        }),
      ),
    ),
    expected: ["finally", returned("discarded")],
  },
  {
    title: "return k(v) after an earlier resumption of a multi continuation resumes a copy",
    rules: [8, 12],
    run: traceOf((trace) =>
      sumOfAnswers(1).handle(
        numeric.multi({
          *ask(k) {
            trace(yield* k(1));
            return k(2);
          },
        }),
      ),
    ),
    expected: [1, returned(2)],
  },
  {
    title: "a generator clause can end by resuming another continuation",
    rules: [8, 7],
    run: traceOf((trace) => {
      const parking = new Parking();
      const own: Continuation<number, unknown>[] = [];
      const switching = anyAnswer.control({
        *ask(k) {
          own.push(k.detach());
          return parking.k(1);
        },
      });
      return Pause.pause()
        .map((n) => `other got ${n}`)
        .handle(parking.once)
        .flatMap(() => Ask.ask().handle(switching))
        .map(trace)
        .flatMap(() => own[0](2));
    }),
    expected: ["other got 1", returned(2)],
  },
  {
    title: "a clause that ends by resuming another continuation still has its own unwound",
    rules: [8, 10],
    run: traceOf((trace) => {
      const parking = new Parking();
      const switching = anyAnswer.control({
        *ask() {
          return parking.k(1);
        },
      });
      return Pause.pause()
        .handle(parking.once)
        .flatMap(() => guarded(trace, "finally", Ask.ask()).handle(switching));
    }),
    expected: ["finally", returned(1)],
  },
];
