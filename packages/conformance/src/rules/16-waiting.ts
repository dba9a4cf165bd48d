import { Async, fx, handle, handler, pure, wait } from "@reprise/core";
import type { Case } from "../case.js";
import { returned, threw, thrown, traceOf, untyped } from "../observe.js";
import { play } from "../scene.js";
import {
  Amb,
  Ask,
  add,
  caught,
  everyOutcome,
  Fail,
  guarded,
  orReason,
  raise,
  state,
  tryFinally,
} from "../vocabulary.js";

export const waiting: Case[] = [
  {
    title: "runAsync serves one wait after another",
    rules: [16],
    run: play(["resolve a", "resolve b"], ({ until }) =>
      fx(function* () {
        return (yield* until("a")) + (yield* until("b"));
      }),
    ),
    expected: ["wait a", "resolve a", "wait b", "resolve b", returned("AB")],
  },
  {
    title: "runAsync starts at once, and needs no signal",
    rules: [16],
    run: async ({ runAsync }) => {
      let started = false;
      const result = runAsync(() => {
        started = true;
        return pure(1);
      });
      return [started, await result];
    },
    expected: [true, 1],
  },
  {
    title: "a rejection is thrown at the wait",
    rules: [16, 9],
    run: play(["reject a", "reject b"], ({ until, trace }) =>
      caught(until("a"))
        .map(trace)
        .flatMap(() => guarded(trace, "finally", until("b"))),
    ),
    expected: ["wait a", "reject a", "caught a", "wait b", "reject b", "finally", { threw: "b" }],
  },
  {
    title: "an error from the function that starts a wait is thrown at the wait",
    rules: [16, 9],
    run: ({ runAsync }) =>
      runAsync(
        caught(
          wait((): Promise<void> => {
            throw "oops";
          }),
        ),
      ),
    expected: "caught oops",
  },
  {
    title: "runAsync rejects with the program's own error, before or after a wait",
    rules: [16],
    run: ({ runAsync }) => {
      const error = new Error("oops");
      const programs = [raise(error), wait(async () => 1).flatMap(() => raise(error))];
      return Promise.all(
        programs.map((program) => runAsync(program).catch((seen) => seen === error)),
      );
    },
    expected: [true, true],
  },
  {
    title: "runAsync rejects for an unhandled operation",
    rules: [16, 1],
    run: ({ runAsync }) => runAsync(untyped(wait(async () => 1).flatMap(Ask.ask))).catch(thrown),
    expected: threw("UnhandledEffectError", /Ask\.ask/),
  },
  {
    title: "run does not serve a wait, and points to runAsync",
    rules: [16, 1],
    run: traceOf((trace) => untyped(wait(async () => trace("started")))),
    expected: [threw("UnhandledEffectError", /Async\.wait/, /runAsync/)],
  },
  {
    title: "each wait gets a signal of its own, which a later cancellation leaves alone",
    rules: [16],
    run: async ({ runAsync }) => {
      const controller = new AbortController();
      const ownSignal = wait(async (signal) => signal);
      const both = ownSignal.flatMap((first) => ownSignal.map((second) => [first, second]));
      const signals = await runAsync(both, { signal: controller.signal });
      controller.abort();
      return {
        distinct: new Set([...signals, controller.signal]).size,
        aborted: signals.map((s) => s.aborted),
      };
    },
    expected: { distinct: 3, aborted: [false, false] },
  },
  {
    title: "two runs of one program wait side by side, each with its own locals",
    rules: [16, 5],
    run: ({ runAsync }) => {
      const slowly = (n: number) =>
        add(n)
          .flatMap(() => wait(async () => n))
          .flatMap(add);
      return Promise.all([1, 10].map((n) => runAsync(slowly(n).handle(state(0)))));
    },
    expected: [2, 20],
  },
  {
    title: "unwinding goes on after its cleanup has waited",
    rules: [16, 11],
    run: play(["resolve close"], ({ until, trace }) =>
      guarded(trace, "outer", tryFinally(Fail.fail("stop"), until("close"))).handle(orReason),
    ),
    expected: ["wait close", "resolve close", "outer", returned("failed: stop")],
  },
  {
    title: "a replay does not wait again",
    rules: [12, 16],
    run: play(["resolve a", "resolve true", "resolve false"], ({ until }) =>
      handle(function* () {
        const first = yield* until("a");
        return first + (yield* until(`${yield* Amb.flip()}`));
      }, everyOutcome<string>()),
    ),
    expected: [
      "wait a",
      "resolve a",
      "wait true",
      "resolve true",
      "wait false",
      "resolve false",
      returned(["ATRUE", "AFALSE"]),
    ],
  },
  {
    title: "Async is an ordinary effect, which a handler can serve under run",
    rules: [16],
    run: traceOf((trace) =>
      wait(async () => trace("started")).handle(
        handler(Async).abort({ wait: (start) => typeof start }),
      ),
    ),
    expected: [returned("function")],
  },
  {
    title: "a handler of Async can pass a wait on to runAsync",
    rules: [16, 2],
    run: play(["resolve a"], ({ until, trace }) =>
      until("a").handle(
        handler(Async).control({
          wait: (k, start) =>
            trace
              .sync("passing on")
              .flatMap(() => wait(start))
              .flatMap(k),
        }),
      ),
    ),
    expected: ["passing on", "wait a", "resolve a", returned("A")],
  },
  {
    title: "100,000 waits take constant space",
    rules: [16, 18],
    scale: "constant-space",
    run: ({ runAsync }) =>
      runAsync(
        function* () {
          let sum = 0;
          for (let i = 0; i < 100_000; i++) sum += yield* wait(async () => 1);
          return sum;
        },
        { signal: new AbortController().signal },
      ),
    expected: 100_000,
  },
];
