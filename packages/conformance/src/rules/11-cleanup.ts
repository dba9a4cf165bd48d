import { ensure, fx, handler, pure } from "@reprise/core";
import type { Case } from "../case.js";
import { resultOf, returned, threw, traceOf } from "../observe.js";
import {
  Ask,
  add,
  answer,
  caught,
  Fail,
  guarded,
  Log,
  logTo,
  numeric,
  orReason,
  Parking,
  Pause,
  type Protect,
  raise,
  state,
  tryFinally,
} from "../vocabulary.js";
import { waysToLeave } from "./10-unwinding.js";

/** The two ways to write cleanup. */
export const protectors: Record<string, Protect> = { "a finally block": tryFinally, ensure };

const stop = Fail.fail("stop");
const both = handler(Fail, Ask).return((value: unknown) => value);
const bracket = (answer: unknown): string => `[${answer}]`;

const byWayOfLeaving = Object.entries(waysToLeave).flatMap(([way, leaving]): Case[] => [
  {
    title: `cleanup after ${way} has the handlers inside and outside`,
    rules: [11],
    run: traceOf((trace) =>
      tryFinally(
        add(1).flatMap(() => stop),
        add(1).flatMap((n) => Log.log(`state ${n}`)),
      )
        .handle(state(10))
        .handle(leaving)
        .handle(state(20))
        .handle(logTo(trace)),
    ),
    expected: ["state 12", returned("left")],
  },
  {
    title: `an error from cleanup after ${way} replaces the unwinding, and can be caught`,
    rules: [11, 9],
    run: resultOf(
      caught(tryFinally(stop, raise("oops")))
        .map(bracket)
        .handle(leaving),
    ),
    expected: "[caught oops]",
  },
  {
    title: `an abort from cleanup after ${way} goes further out`,
    rules: [11],
    run: traceOf((trace) =>
      guarded(trace, "finally", tryFinally(stop, Ask.ask()))
        .handle(leaving)
        .map(trace)
        .handle(handler(Ask).abort({ ask: () => "further" })),
    ),
    expected: ["finally", returned("further")],
  },
  {
    title: `an abort from cleanup after ${way} stops short, and the body goes on`,
    rules: [11],
    run: resultOf(
      tryFinally(stop, Ask.ask())
        .handle(handler(Ask).abort({ ask: () => "short" }))
        .map(bracket)
        .handle(leaving),
    ),
    expected: "[short]",
  },
  {
    title: `unwinding by ${way} goes on after its cleanup is resumed in another run`,
    rules: [11, 7],
    run: traceOf((trace, { run }) => {
      const parking = new Parking();
      const body = guarded(trace, "outer", tryFinally(stop, Pause.pause().map(trace)).map(trace));
      trace(run(body.handle(leaving).map(bracket).handle(parking.once)));
      return parking.k(5);
    }),
    expected: ["parked", 5, "outer", returned("[left]")],
  },
  {
    title: `unwinding by ${way} goes on through an inner clause that resumed its cleanup`,
    rules: [11, 10],
    run: traceOf((trace) =>
      tryFinally(stop, Ask.ask().map(trace))
        .handle(
          numeric.control({
            ask: (k) =>
              guarded(
                trace,
                "clause",
                k(5).map(() => -1),
              ),
          }),
        )
        .map(trace)
        .handle(leaving),
    ),
    expected: [5, "clause", returned("left")],
  },
]);

const bySpelling = Object.entries(protectors).flatMap(([spelling, protect]): Case[] => [
  {
    title: `${spelling} can use a tail clause of the handler being left`,
    rules: [11],
    run: traceOf((trace) =>
      protect(stop, Ask.ask().map(trace)).handle(
        both.tail({ ask: () => 1 }).abort({ fail: trace }),
      ),
    ),
    expected: [1, "stop", returned(undefined)],
  },
  {
    title: `a control clause that ${spelling} triggers gets the pending answer from its k`,
    rules: [11],
    run: ({ run }) => {
      const body = protect(stop, Ask.ask());
      const asking = both.control({ ask: (k) => k(1).map(bracket) });
      return [
        run(
          body.handle(
            both.abort({ fail: () => "aborted" }).control({ ask: (k) => k(1).map(bracket) }),
          ),
        ),
        run(body.handle(asking.control({ fail: (k) => k.discard("discarded") }))),
        run(body.handle(asking.control({ fail: () => "dropped" }))),
      ];
    },
    expected: ["[aborted]", "[discarded]", "[dropped]"],
  },
  {
    title: `a control clause that ${spelling} triggers gets a pending error from its k`,
    rules: [11, 9],
    run: resultOf(
      protect(stop, Ask.ask()).handle(
        both.control({ ask: (k) => caught(k(1)), fail: (_, reason) => raise(reason) }),
      ),
    ),
    expected: "caught stop",
  },
  {
    title: `a second abort from ${spelling} replaces the first, whose clause never runs`,
    rules: [11],
    run: traceOf((trace) =>
      protect(protect(stop, Fail.fail("second")), trace.sync("outer cleanup")).handle(
        handler(Fail).abort({ fail: trace }),
      ),
    ),
    expected: ["outer cleanup", "second", returned(undefined)],
  },
  {
    title: `an error from ${spelling} replaces a clause's error`,
    rules: [11, 9],
    run: traceOf((trace) =>
      protect(protect(stop, raise("cleanup")), trace.sync("outer cleanup")).handle(
        handler(Fail).control({ fail: () => raise("clause") }),
      ),
    ),
    expected: ["outer cleanup", { threw: "cleanup" }],
  },
  {
    title: `an error or abort that stays inside ${spelling} does not disturb the unwinding`,
    rules: [11],
    run: traceOf((trace) => {
      const inner = protect(Fail.fail("inner"), trace.sync("inner cleanup")).handle(orReason);
      const cleanup = caught(raise("oops"))
        .map(trace)
        .flatMap(() => inner)
        .map(trace);
      return protect(stop, cleanup).map(trace).handle(orReason);
    }),
    expected: ["caught oops", "inner cleanup", "failed: inner", returned("failed: stop")],
  },
  {
    title: `a clause that drops the k of ${spelling} replaces the pending answer`,
    rules: [11, 10],
    run: traceOf((trace) =>
      guarded(trace, "outer", protect(stop, guarded(trace, "in cleanup", Ask.ask()))).handle(
        both.abort({ fail: trace }).control({ ask: () => "dropped" }),
      ),
    ),
    expected: ["in cleanup", "outer", returned("dropped")],
  },
  {
    title: `${spelling} that is resumed after its handler has gone ends, then is a ContinuationError`,
    rules: [11, 7],
    run: traceOf((trace, { run }) => {
      const parking = new Parking();
      trace(run(protect(stop, Pause.pause().map(trace)).handle(parking.once).handle(orReason)));
      return parking.k(5).handle(orReason);
    }),
    expected: ["parked", 5, threw("ContinuationError", /handler/)],
  },
  {
    title: `${spelling} that is detached and resumed inside its handler goes on unwinding to it`,
    rules: [11, 7],
    run: traceOf((trace) => {
      const parking = new Parking();
      return protect(stop, Pause.pause().map(trace))
        .handle(parking.once)
        .flatMap(() => guarded(trace, "resumer", parking.k(5).map(trace)))
        .handle(orReason);
    }),
    expected: [5, "resumer", returned("failed: stop")],
  },
]);

export const cleanup: Case[] = [
  ...byWayOfLeaving,
  ...bySpelling,
  {
    title: "cleanup does not have the handlers that were inside its try block",
    rules: [11, 1],
    run: traceOf((trace) =>
      tryFinally(stop.handle(answer(1)), Ask.ask().map(trace))
        .handle(orReason)
        .handle(answer(2)),
    ),
    expected: [2, returned("failed: stop")],
  },
  {
    title: "the cleanup of a tail clause has that clause's handlers, and the body's has its own",
    rules: [11, 2],
    run: traceOf((trace) =>
      tryFinally(Ask.ask(), Log.log("body"))
        .handle(logTo(trace, "inner: "))
        .handle(handler(Ask).tail({ ask: () => tryFinally(stop, Log.log("clause")) }))
        .handle(logTo(trace, "outer: "))
        .handle(orReason),
    ),
    expected: ["outer: clause", "inner: body", returned("failed: stop")],
  },
  {
    title: "one generator's finally blocks can each perform several operations",
    rules: [11, 10],
    run: traceOf((trace) =>
      fx(function* () {
        try {
          try {
            yield* stop;
          } finally {
            trace((yield* add(1)) + (yield* Ask.ask()));
          }
          trace("carried on");
        } finally {
          trace((yield* add(1)) + (yield* Ask.ask()));
        }
      })()
        .handle(state(0))
        .handle(orReason)
        .handle(handler(Ask).control({ ask: (k) => k(10) })),
    ),
    expected: [11, 12, returned("failed: stop")],
  },
  {
    title: "a catch block does not see unwinding that was suspended in a finally block",
    rules: [11, 9],
    run: resultOf(
      fx(function* () {
        try {
          try {
            yield* stop;
          } finally {
            yield* pure(0);
          }
        } catch {
          return "caught";
        }
      })().handle(orReason),
    ),
    expected: "failed: stop",
  },
];
