import { fx, handle, handler } from "@reprise/core";
import type { Case } from "../case.js";
import { resultOf, returned, type Trace, traceOf } from "../observe.js";
import {
  Amb,
  Ask,
  answer,
  answerers,
  everyOutcome,
  Fail,
  Log,
  logTo,
  orReason,
} from "../vocabulary.js";

function* askTwice() {
  return (yield* Ask.ask()) + (yield* Ask.ask());
}

function* askFourTimes() {
  return (yield* askTwice()) + (yield* askTwice());
}

function* failAndTrace(trace: Trace) {
  try {
    yield* Fail.fail("stop");
  } finally {
    trace("callee");
  }
}

function* failAndLog() {
  try {
    yield* Fail.fail("stop");
  } finally {
    yield* Log.log("callee");
  }
}

export const bareGenerators: Case[] = [
  ...Object.entries(answerers).map(
    ([clause, answering]): Case => ({
      title: `the operations of nested bare generators reach ${clause}`,
      rules: [19],
      run: resultOf(handle(askFourTimes, answering(1))),
      expected: 4,
    }),
  ),
  {
    title: "an error thrown at an operation passes through bare generators to a catch block",
    rules: [19, 9],
    run: resultOf(
      handle(
        function* () {
          try {
            return yield* askFourTimes();
          } catch (error) {
            return error;
          }
        },
        handler(Ask).control({ ask: (k) => k.throw("oops") }),
      ),
    ),
    expected: "oops",
  },
  {
    title: "unwinding runs a bare generator's finally block, then its caller's",
    rules: [19, 10],
    run: traceOf((trace) =>
      handle(function* () {
        try {
          yield* failAndTrace(trace);
          trace("carried on");
        } finally {
          trace("caller");
        }
      }, orReason),
    ),
    expected: ["callee", "caller", returned("failed: stop")],
  },
  {
    title: "a bare generator's finally block may perform an operation during unwinding",
    rules: [19, 11],
    run: traceOf((trace) =>
      handle(function* () {
        try {
          yield* failAndLog();
        } finally {
          trace("caller");
        }
      }, orReason).handle(logTo(trace)),
    ),
    expected: ["callee", "caller", returned("failed: stop")],
  },
  {
    title: "with fx, the caller of such a finally block never carries on",
    rules: [19, 11],
    run: traceOf((trace) =>
      handle(function* () {
        yield* fx(failAndLog)();
        trace("carried on");
      }, orReason).handle(logTo(trace)),
    ),
    expected: ["callee", returned("failed: stop")],
  },
  {
    title: "bare generators are replayed with the body that calls them",
    rules: [19, 12],
    run: resultOf(() => {
      function* coin() {
        return (yield* Amb.flip()) ? yield* askTwice() : 0;
      }
      return handle(function* () {
        return (yield* coin()) * 10 + (yield* coin());
      }, everyOutcome<number>()).handle(answer(1));
    }),
    expected: [22, 20, 2, 0],
  },
];
