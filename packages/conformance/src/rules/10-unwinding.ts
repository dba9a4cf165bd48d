import { type Computation, ensure, fx, type Handler, handler, pure } from "@reprise/core";
import type { Case } from "../case.js";
import { resultOf, returned, type Trace, traceOf } from "../observe.js";
import {
  Ask,
  answer,
  caught,
  Fail,
  guarded,
  numeric,
  orReason,
  Parking,
  Pause,
  raise,
} from "../vocabulary.js";

type Leaving = Handler<typeof Fail, unknown, unknown>;
const anyAnswer = handler(Fail).return((value: unknown) => value);

/** Each way to leave a body, as a handler that answers `"left"`. */
export const waysToLeave: Record<string, Leaving> = {
  "an abort clause": anyAnswer.abort({ fail: () => "left" }),
  "k.discard": anyAnswer.control({ fail: (k) => k.discard("left") }),
  "a control clause that drops k": anyAnswer.control({ fail: () => "left" }),
  "a multi clause that drops k": anyAnswer.multi({ fail: () => "left" }),
};

const stop = Fail.fail("stop");

function layers(trace: Trace): Computation<unknown, typeof Fail> {
  const inner = handler(Ask)
    .return(trace)
    .tail({ ask: () => 1 });
  const twoBlocks = fx(function* () {
    try {
      try {
        yield* stop;
      } finally {
        trace("first");
      }
      trace("carried on");
    } catch {
      trace("caught");
    } finally {
      trace("second");
    }
  });
  return guarded(
    trace,
    "fourth",
    ensure(twoBlocks().map(trace), trace.sync("third")).handle(inner).flatMap(trace.sync),
  );
}

export const unwinding: Case[] = [
  ...Object.entries(waysToLeave).flatMap(([way, leaving]): Case[] => [
    {
      title: `${way} runs every finally block, innermost first, and nothing else of the body`,
      rules: [10],
      run: traceOf((trace) => layers(trace).handle(leaving)),
      expected: ["first", "second", "third", "fourth", returned("left")],
    },
    {
      title: `${way} unwinds nothing outside its handler`,
      rules: [10],
      run: traceOf((trace) => guarded(trace, "outside", stop.handle(leaving).map(trace))),
      expected: ["left", "outside", returned(undefined)],
    },
    {
      title: `${way} unwinds an inner clause, then the body that its unused k holds`,
      rules: [10, 2],
      run: traceOf((trace) =>
        guarded(
          trace,
          "outer body",
          guarded(trace, "inner body", Ask.ask()).handle(
            numeric.control({ ask: (k) => guarded(trace, "clause", stop).flatMap(k) }),
          ),
        ).handle(leaving),
      ),
      expected: ["clause", "inner body", "outer body", returned("left")],
    },
    {
      title: `${way} unwinds a resumed body, then the clause that resumed it`,
      rules: [10, 4],
      run: traceOf((trace) =>
        guarded(
          trace,
          "body",
          Ask.ask().flatMap(() => stop),
        )
          .handle(numeric.control({ ask: (k) => guarded(trace, "clause", k(1)) }))
          .handle(leaving),
      ),
      expected: ["body", "clause", returned("left")],
    },
  ]),
  {
    title: "the body is unwound before an abort clause runs",
    rules: [10],
    run: traceOf((trace) =>
      guarded(trace, "finally", stop).handle(handler(Fail).abort({ fail: trace })),
    ),
    expected: ["finally", "stop", returned(undefined)],
  },
  {
    title: "the body is unwound after a clause that drops k, and its finally blocks, have run",
    rules: [10],
    run: traceOf((trace) =>
      guarded(trace, "body", stop).handle(
        anyAnswer.control({ fail: () => guarded(trace, "clause's finally", trace.sync("clause")) }),
      ),
    ),
    expected: ["clause", "clause's finally", "body", returned(undefined)],
  },
  {
    title: "k.discard unwinds when it is run, and the clause goes on with its answer",
    rules: [10],
    run: traceOf((trace) =>
      guarded(trace, "finally", stop).handle(
        anyAnswer.control({
          *fail(k) {
            const discarding = k.discard();
            trace("before");
            trace(yield* discarding);
            return "after";
          },
        }),
      ),
    ),
    expected: ["before", "finally", undefined, returned("after")],
  },
  {
    title: "a return in a finally block does not stop the unwinding",
    rules: [10],
    run: traceOf((trace) => {
      const stubborn = fx(function* () {
        try {
          yield* stop;
        } finally {
          // biome-ignore lint/correctness/noUnsafeFinally: this is the behaviour under test
          return "overridden";
        }
      });
      return guarded(trace, "outer", stubborn().map(trace)).handle(orReason);
    }),
    expected: ["outer", returned("failed: stop")],
  },
  {
    title: "unwinding closes the iterator of a for-of loop",
    rules: [10],
    run: traceOf((trace) => {
      function* items(): Generator<string> {
        try {
          yield "item";
        } finally {
          trace("closed");
        }
      }
      return fx(function* () {
        for (const item of items()) yield* Fail.fail(item);
      })().handle(orReason);
    }),
    expected: ["closed", returned("failed: item")],
  },
  {
    title: "an abort leaves a finally block that was entered normally, and runs the outer ones",
    rules: [10],
    run: traceOf((trace) =>
      fx(function* () {
        try {
          try {
            trace("body");
          } finally {
            yield* stop;
            trace("carried on");
          }
        } finally {
          trace("outer");
        }
      })().handle(orReason),
    ),
    expected: ["body", "outer", returned("failed: stop")],
  },
  {
    title: "discarding a detached continuation unwinds the unused continuations that it holds",
    rules: [10, 7],
    run: traceOf((trace, { run }) => {
      const parking = new Parking();
      const pausing = numeric.control({
        ask: (k) => guarded(trace, "clause", Pause.pause()).flatMap(k),
      });
      trace(run(guarded(trace, "body", Ask.ask()).handle(pausing).handle(parking.once)));
      return parking.k.discard("discarded");
    }),
    expected: ["parked", "clause", "body", returned("discarded")],
  },
  {
    title: "unwinding a clause leaves its detached k alone",
    rules: [10, 7],
    run: traceOf((trace) => {
      const kept: Computation<number>[] = [];
      const keeping = numeric.control({
        ask(k) {
          kept.push(k.detach()(5));
          return stop;
        },
      });
      return guarded(trace, "finally", Ask.ask())
        .handle(keeping)
        .handle(orReason)
        .map(trace)
        .flatMap(() => kept[0]);
    }),
    expected: ["failed: stop", "finally", returned(5)],
  },
  {
    title: "ensure runs its cleanup once, after the program, and keeps the program's result",
    rules: [10],
    run: traceOf((trace) =>
      ensure(
        trace.sync("program").map(() => "result"),
        () => Ask.ask().map(trace),
      ).handle(answer(1)),
    ),
    expected: ["program", 1, returned("result")],
  },
  {
    title: "ensure runs its cleanup when the program throws, and the error goes on",
    rules: [10, 9],
    run: traceOf((trace) => ensure(raise("oops"), trace.sync("cleanup"))),
    expected: ["cleanup", { threw: "oops" }],
  },
  {
    title: "ensure runs its cleanup when the function that makes the program throws",
    rules: [10, 9],
    run: traceOf((trace) =>
      ensure((): Computation<void> => {
        throw "oops";
      }, trace.sync("cleanup")),
    ),
    expected: ["cleanup", { threw: "oops" }],
  },
  {
    title: "an error from the cleanup of ensure replaces the result or the error",
    rules: [10, 9],
    run: ({ run }) =>
      [pure(1), raise("program")].map((program) => run(caught(ensure(program, raise("cleanup"))))),
    expected: ["caught cleanup", "caught cleanup"],
  },
  {
    title: "an abort from the cleanup of ensure leaves it, and does not start it again",
    rules: [10, 11],
    run: traceOf((trace) =>
      ensure(
        pure(1),
        trace
          .sync("cleanup")
          .flatMap(() => stop)
          .map(trace),
      ).handle(orReason),
    ),
    expected: ["cleanup", returned("failed: stop")],
  },
  {
    title: "an ensure that was never reached is not cleaned up",
    rules: [10],
    run: resultOf(stop.flatMap(() => ensure(pure(1), raise("cleaned up"))).handle(orReason)),
    expected: "failed: stop",
  },
];
