import { effect, fx, handle, handler, op, pure, sync } from "@reprise/core";
import type { Case } from "../case.js";
import { resultOf, returned, threw, traceOf, untyped } from "../observe.js";
import {
  Ask,
  add,
  answer,
  answerers,
  askTwice,
  caught,
  guarded,
  Log,
  logTo,
  State,
  state,
} from "../vocabulary.js";

const Db = effect("Db", { query: op<(sql: string) => string>() });
const Config = effect("Config", { setting: op<() => string>() });

export const nearestHandler: Case[] = [
  ...Object.entries(answerers).map(
    ([clause, answering]): Case => ({
      title: `an operation goes to the nearest handler, which has ${clause}`,
      rules: [1, 4],
      run: resultOf(() => askTwice().handle(answering(1)).handle(answer(100))),
      expected: 2,
    }),
  ),
  {
    title: "a program with no operations gives its result",
    rules: [1],
    run: ({ run }) => [run(pure(1)), run(sync(() => 2)), run(pure(1).map((n) => n + 2))],
    expected: [1, 2, 3],
  },
  {
    title: "the outer handler is the nearest again once the inner one has ended",
    rules: [1],
    run: resultOf(() =>
      handle(function* () {
        return [yield* Ask.ask(), yield* Ask.ask().handle(answer(2)), yield* Ask.ask()];
      }, answer(1)),
    ),
    expected: [1, 2, 1],
  },
  {
    title: "a flatMap after handle is outside the handler",
    rules: [1],
    run: resultOf(() =>
      Ask.ask()
        .handle(answer(2))
        .flatMap((inner) => Ask.ask().map((outer) => [inner, outer]))
        .handle(answer(1)),
    ),
    expected: [2, 1],
  },
  {
    title: "an operation passes the handlers of other effects",
    rules: [1],
    run: traceOf((trace) => askTwice().handle(state(0)).handle(logTo(trace)).handle(answer(4))),
    expected: [returned(8)],
  },
  {
    title: "one handler can handle several effects",
    rules: [1],
    run: traceOf((trace) =>
      Ask.ask()
        .flatMap((n) => Log.log(`got ${n}`))
        .handle(
          handler(Ask, Log)
            .tail({ log: trace })
            .control({ ask: (k) => k(3) }),
        ),
    ),
    expected: ["got 3", returned(undefined)],
  },
  {
    title: "two effects with one name are distinct",
    rules: [1],
    run: ({ run }) => {
      const Twin = effect("Ask", { ask: op<() => number>() });
      const both = Ask.ask().flatMap((a) => Twin.ask().map((b) => [a, b]));
      return run(both.handle(handler(Twin).tail({ ask: () => 2 })).handle(answer(1)));
    },
    expected: [1, 2],
  },
  {
    title: "an operation may have a key that objects, functions or handlers already use",
    rules: [1],
    run: ({ run }) => {
      const key = op<() => string>();
      const Odd = effect("Odd", {
        name: key,
        constructor: key,
        toString: key,
        return: key,
        local: key,
      });
      const everyKey = fx(function* () {
        const own = [yield* Odd.name(), yield* Odd.constructor(), yield* Odd.toString()];
        return [...own, yield* Odd.return(), yield* Odd.local()].join("");
      });
      const odd = handler(Odd).tail({
        name: () => "a",
        constructor: () => "b",
        toString: () => "c",
        return: () => "d",
        local: () => "e",
      });
      return run(everyKey().handle(odd));
    },
    expected: "abcde",
  },
  {
    title: "every kind of clause gets exactly the arguments of the operation",
    rules: [1],
    run: ({ run }) => {
      const Echo = effect("Echo", { echo: op<(...args: unknown[]) => unknown[]>() });
      const echo = handler(Echo).return((args: unknown[]) => args);
      const calls = [Echo.echo(), Echo.echo(undefined), Echo.echo([1]), Echo.echo(1, 2, 3, 4, 5)];
      return [
        calls.map((call) => run(call.handle(echo.tail({ echo: (...args) => args })))),
        calls.map((call) => run(call.handle(echo.abort({ echo: (...args) => args })))),
        calls.map((call) => run(call.handle(echo.control({ echo: (k, ...args) => k(args) })))),
        calls.map((call) => run(call.handle(echo.multi({ echo: (k, ...args) => k(args) })))),
      ];
    },
    expected: Array(4).fill([[], [undefined], [[1]], [1, 2, 3, 4, 5]]),
  },
  {
    title: "a generic operation gives a result of its argument's type",
    rules: [1],
    run: ({ run }) => {
      const Pick = effect("Pick", { pick: op<<T>(options: T[]) => T>() });
      const label = fx(function* () {
        return (yield* Pick.pick(["a", "b"])).repeat(yield* Pick.pick([2, 3]));
      });
      return run(label().handle(handler(Pick).tail({ pick: (options) => options[1] })));
    },
    expected: "bbb",
  },
  {
    title: "a computation does nothing until it is run, and can be run again",
    rules: [1],
    run: traceOf((trace) => {
      const body = fx(function* () {
        trace("started");
        return yield* add(1);
      })().handle(state(0));
      trace("built");
      return body.flatMap((a) => body.map((b) => [a, b]));
    }),
    expected: ["built", "started", "started", returned([1, 1])],
  },
  {
    title: "extending a computation leaves it as it was",
    rules: [1],
    run: ({ run }) => {
      const base = pure(1).map((n) => n + 1);
      return [base.map((n) => n * 10), base.map((n) => n * 100), base].map((c) => run(c));
    },
    expected: [20, 200, 2],
  },
  {
    title: "an fx function keeps its parameters and its this",
    rules: [1],
    run: ({ run }) => {
      const scaled = fx(function* (this: { factor: number }, a: number, b: number) {
        return this.factor * (a + b + (yield* Ask.ask()));
      });
      const owner = { factor: 10, scaled };
      return run(owner.scaled(1, 2).handle(answer(3)));
    },
    expected: 60,
  },
  {
    title: "an unhandled operation is named, with its callers and the handlers in scope",
    rules: [1],
    run: traceOf((trace) => {
      const user = fx(function* loadUser() {
        return yield* Db.query("select");
      });
      const page = fx(function* renderPage() {
        return yield* user();
      });
      const start = fx(function* main() {
        return yield* page();
      });
      const config = handler(Config).tail({ setting: () => "on" });
      return untyped(start().handle(logTo(trace)).handle(config));
    }),
    expected: [
      threw(
        "UnhandledEffectError",
        /(?<=: )Db\.query has no handler\.\n/,
        /performed in: loadUser < renderPage < main\n/,
        /handlers in scope: Log, Config\n.*handler\(Db\)/,
      ),
    ],
  },
  {
    title: "an operation with no handler at all is an UnhandledEffectError",
    rules: [1],
    run: traceOf(() => untyped(State.put(1))),
    expected: [threw("UnhandledEffectError", /State\.put has no handler/)],
  },
  {
    title: "UnhandledEffectError is thrown at the operation, inside every handler",
    rules: [1, 9],
    run: traceOf((trace) =>
      untyped(
        caught(guarded(trace, "finally", Ask.ask()))
          .flatMap((error) => add(1).map((n) => [error, n]))
          .handle(state(1))
          .handle(logTo(trace)),
      ),
    ),
    expected: ["finally", returned(["caught UnhandledEffectError", 2])],
  },
  {
    title: "a run inside a program does not see that program's handlers",
    rules: [1],
    run: traceOf((trace, { run }) =>
      handle(function* () {
        trace(run(Ask.ask().handle(answer(2))));
        trace(yield* caught(sync(() => run(untyped(Ask.ask())))));
        return yield* Ask.ask();
      }, answer(1)),
    ),
    expected: [2, "caught UnhandledEffectError", returned(1)],
  },
  {
    title: "a run inside a tail clause leaves the outer program as it was",
    rules: [1, 5],
    run: ({ run }) => {
      const nested = handler(Ask).tail({ ask: () => run(add(5).handle(state(0))) });
      return run(askTwice().flatMap(add).handle(nested).handle(state(100)));
    },
    expected: 110,
  },
];
