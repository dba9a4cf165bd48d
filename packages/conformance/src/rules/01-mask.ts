import { fx, handle, handler, mask } from "@reprise/core";
import type { Case } from "../case.js";
import { resultOf, returned, threw, traceOf, untyped } from "../observe.js";
import {
  Amb,
  Ask,
  answer,
  answerers,
  askTwice,
  caught,
  everyOutcome,
  Fail,
  guarded,
  Log,
  logTo,
  numeric,
  orReason,
  Parking,
  Pause,
  raise,
  tryFinally,
} from "../vocabulary.js";

export const masks: Case[] = [
  ...Object.entries(answerers).map(
    ([clause, answering]): Case => ({
      title: `a mask skips the nearest handler to reach ${clause}, each time`,
      rules: [1, 4],
      run: resultOf(() => mask(Ask, askTwice).handle(answer(1)).handle(answering(10))),
      expected: 20,
    }),
  ),
  {
    title: "two masks skip two handlers",
    rules: [1],
    run: resultOf(() =>
      mask(Ask, mask(Ask, Ask.ask())).handle(answer(1)).handle(answer(2)).handle(answer(3)),
    ),
    expected: 3,
  },
  {
    title: "masks on both sides of a handler add up",
    rules: [1],
    run: resultOf(() =>
      mask(Ask, mask(Ask, Ask.ask()).handle(answer(1)))
        .handle(answer(2))
        .handle(answer(3)),
    ),
    expected: 3,
  },
  {
    title: "a handler inside a mask is not skipped",
    rules: [1],
    run: resultOf(() =>
      mask(Ask, Ask.ask().handle(answer(1)))
        .handle(answer(2))
        .handle(answer(3)),
    ),
    expected: 1,
  },
  {
    title: "a mask ends with its program, whether that returns, throws or is aborted",
    rules: [1, 9, 10],
    run: resultOf(() =>
      handle(function* () {
        yield* mask(Ask, Ask.ask());
        const afterReturn = yield* Ask.ask();
        yield* caught(mask(Ask, raise("oops")));
        const afterThrow = yield* Ask.ask();
        yield* mask(Ask, Fail.fail("stop")).handle(orReason);
        return [afterReturn, afterThrow, yield* Ask.ask()];
      }, answer(1)).handle(answer(2)),
    ),
    expected: [1, 1, 1],
  },
  {
    title: "a mask skips a handler of two effects only for the effect that it names",
    rules: [1],
    run: traceOf((trace) =>
      mask(
        Ask,
        Ask.ask().flatMap((n) => Log.log(`got ${n}`)),
      )
        .handle(handler(Ask, Log).tail({ ask: () => 1, log: trace }))
        .handle(logTo(trace, "outer: "))
        .handle(answer(2)),
    ),
    expected: ["got 2", returned(undefined)],
  },
  {
    title: "a masked operation with no second handler is unhandled",
    rules: [1],
    run: traceOf(() => untyped(mask(Ask, Ask.ask()).handle(answer(1)))),
    expected: [threw("UnhandledEffectError", /Ask\.ask/)],
  },
  {
    title: "a masked abort unwinds through the handler that it skips",
    rules: [1, 10],
    run: traceOf((trace) =>
      guarded(trace, "between", mask(Fail, Fail.fail("far")).handle(orReason))
        .map(() => "stopped too early")
        .handle(orReason),
    ),
    expected: ["between", returned("failed: far")],
  },
  {
    title: "a mask around an operation does not apply to its tail clause",
    rules: [2, 1],
    run: traceOf((trace) =>
      mask(Log, Ask.ask())
        .handle(handler(Ask).tail({ ask: () => Log.log("asked").map(() => 1) }))
        .handle(logTo(trace, "near: "))
        .handle(logTo(trace, "far: ")),
    ),
    expected: ["near: asked", returned(1)],
  },
  {
    title: "a mask around a handler applies to its tail clause",
    rules: [2, 1],
    run: traceOf((trace) =>
      mask(Log, Ask.ask().handle(handler(Ask).tail({ ask: () => Log.log("asked").map(() => 1) })))
        .handle(logTo(trace, "near: "))
        .handle(logTo(trace, "far: ")),
    ),
    expected: ["far: asked", returned(1)],
  },
  {
    title: "a mask in a tail clause counts from outside the clause's handler",
    rules: [2, 1],
    run: resultOf(() =>
      Ask.ask()
        .handle(handler(Ask).tail({ ask: () => mask(Ask, Ask.ask()) }))
        .handle(answer(2))
        .handle(answer(3)),
    ),
    expected: 3,
  },
  {
    title: "a tail clause reached through a mask forwards to the handler outside its own",
    rules: [2, 1],
    run: resultOf(() =>
      mask(Ask, Ask.ask())
        .handle(answer(1))
        .handle(handler(Ask).tail({ ask: () => Ask.ask().map((n) => n + 20) }))
        .handle(answer(300)),
    ),
    expected: 320,
  },
  {
    title: "a mask around a resumption applies to the resumed body",
    rules: [1, 4],
    run: traceOf((trace) =>
      Log.log("before")
        .flatMap(Ask.ask)
        .flatMap((n) => Log.log("after").map(() => n))
        .handle(numeric.control({ ask: (k) => mask(Log, k(1)) }))
        .handle(logTo(trace, "near: "))
        .handle(logTo(trace, "far: ")),
    ),
    expected: ["near: before", "far: after", returned(1)],
  },
  {
    title: "a mask in a detached continuation skips the nearest handler where it is resumed",
    rules: [7, 1],
    run: ({ run }) => {
      const parking = new Parking();
      const body = mask(Ask, Pause.pause().flatMap(Ask.ask));
      run(body.handle(parking.once).handle(answer(1)).handle(answer(2)));
      return run(parking.k(0).handle(answer(3)).handle(answer(4)));
    },
    expected: 4,
  },
  {
    title: "cleanup keeps the mask that it was written under",
    rules: [11, 1],
    run: traceOf((trace) =>
      tryFinally(mask(Log, tryFinally(Fail.fail("stop"), Log.log("masked"))), Log.log("plain"))
        .handle(logTo(trace, "near: "))
        .handle(logTo(trace, "far: "))
        .handle(orReason),
    ),
    expected: ["far: masked", "near: plain", returned("failed: stop")],
  },
  {
    title: "a mask holds in every copy, and what it reached outside is not asked again",
    rules: [12, 1],
    run: traceOf((trace) => {
      const body = fx(function* () {
        yield* Log.log("start");
        yield* Log.log(`flipped ${yield* Amb.flip()}`);
      });
      return mask(Log, body)
        .handle(logTo(trace, "near: "))
        .handle(everyOutcome())
        .handle(logTo(trace, "far: "))
        .map((copies) => copies.length);
    }),
    expected: ["far: start", "far: flipped true", "far: flipped false", returned(2)],
  },
  {
    title: "a mask can skip one multi handler to reach another",
    rules: [12, 1],
    run: resultOf(() =>
      handle(function* () {
        const inner = yield* Amb.flip();
        return `${inner} ${yield* mask(Amb, Amb.flip())}`;
      }, everyOutcome<string>()).handle(everyOutcome<string[]>()),
    ),
    expected: [
      ["true true", "false true"],
      ["true true", "false false"],
      ["true false", "false true"],
      ["true false", "false false"],
    ],
  },
];
