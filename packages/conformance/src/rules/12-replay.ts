import { type Computation, effect, fx, handle, handler, op, sync } from "@reprise/core";
import type { Case } from "../case.js";
import { resultOf, returned, traceOf, untyped } from "../observe.js";
import {
  Amb,
  Ask,
  add,
  answer,
  bothBranches,
  caught,
  everyOutcome,
  Fail,
  Log,
  logTo,
  orReason,
  Parking,
  Pause,
  raise,
  state,
} from "../vocabulary.js";

const Choose = effect("Choose", { choose: op<(options: number[]) => number>() });

/** Runs `first`, flips, and gives both results. It is a generator, so no backend can share it. */
export const thenFlip: <E>(first: Computation<unknown, E>) => Computation<string, E | typeof Amb> =
  fx(function* (first) {
    const before = yield* first;
    return `${before} ${yield* Amb.flip()}`;
  });

const bothWays = handler(Amb, Ask).return((text: string) => [text]);

export const replay: Case[] = [
  {
    title: "each resumption after the first runs the body again from its start",
    rules: [12],
    run: traceOf((trace) =>
      handle(function* () {
        trace("start");
        const first = yield* Amb.flip();
        trace(`${first} ${yield* Amb.flip()}`);
      }, everyOutcome()).map((copies) => copies.length),
    ),
    expected: [
      "start",
      "true true",
      "start",
      "true false",
      "start",
      "false true",
      "start",
      "false false",
      returned(4),
    ],
  },
  {
    title: "a replay starts at the multi handler, not at the start of the run",
    rules: [12],
    run: traceOf((trace) =>
      fx(function* () {
        trace("outside");
        return yield* thenFlip(sync(() => 1)).handle(everyOutcome<string>());
      })(),
    ),
    expected: ["outside", returned(["1 true", "1 false"])],
  },
  {
    title: "a replay answers sync from the record, and calls it again after the choice",
    rules: [12],
    run: resultOf(() => {
      let calls = 0;
      const count = sync(() => ++calls);
      return thenFlip(count)
        .flatMap((text) => count.map((n) => `${text} ${n}`))
        .handle(everyOutcome<string>());
    }),
    expected: ["1 true 2", "1 false 3"],
  },
  {
    title: "a replay does not ask an outer tail clause again",
    rules: [12],
    run: resultOf(thenFlip(add(1)).handle(everyOutcome<string>()).handle(state(0))),
    expected: ["1 true", "1 false"],
  },
  {
    title: "a replay does not ask an outer control clause again",
    rules: [12],
    run: traceOf((trace) =>
      thenFlip(Ask.ask())
        .handle(everyOutcome<string>())
        .handle(handler(Ask).control({ ask: (k) => trace.sync("asked").flatMap(() => k(1)) })),
    ),
    expected: ["asked", returned(["1 true", "1 false"])],
  },
  {
    title: "a replay does not ask the multi handler's own tail or control clauses again",
    rules: [12],
    run: traceOf((trace) => {
      const asked = trace.sync("asked").map(() => 1);
      const tail = bothWays.tail({ ask: () => asked }).multi({ flip: bothBranches });
      const control = bothWays
        .control({ ask: (k) => asked.flatMap(k) })
        .multi({ flip: bothBranches });
      const body = thenFlip(Ask.ask());
      return body
        .handle(tail)
        .map(trace)
        .flatMap(() => body.handle(control));
    }),
    expected: ["asked", ["1 true", "1 false"], "asked", returned(["1 true", "1 false"])],
  },
  {
    title: "what an outer tail clause did for the body is not in the record, only its result",
    rules: [12, 2],
    run: traceOf((trace) => {
      const busy = handler(Ask).tail({
        *ask() {
          yield* Log.log("asked");
          return yield* sync(() => 1);
        },
      });
      return thenFlip(Ask.ask()).handle(everyOutcome<string>()).handle(busy).handle(logTo(trace));
    }),
    expected: ["asked", returned(["1 true", "1 false"])],
  },
  {
    title: "a replay runs inner clauses again, and answers what they asked of the outside",
    rules: [12, 13],
    run: traceOf((trace) => {
      const counting = handler(Ask).tail({
        ask() {
          trace("inner clause");
          return add(1);
        },
      });
      return thenFlip(Ask.ask()).handle(counting).handle(everyOutcome<string>()).handle(state(0));
    }),
    expected: ["inner clause", "inner clause", returned(["1 true", "1 false"])],
  },
  {
    title: "a replay throws the recorded errors of sync, a tail clause, k.throw and no handler",
    rules: [12, 9],
    run: traceOf((trace) => {
      const once = (error: string): Computation<never> =>
        trace.sync(error).flatMap(() => raise(error));
      const errors = fx(function* () {
        const handled = [
          yield* caught(once("sync")),
          yield* caught(Ask.ask()),
          yield* caught(Pause.pause()),
        ];
        return [...handled, yield* caught<void, never>(untyped(Log.log("nobody")))];
      });
      return thenFlip(errors())
        .handle(everyOutcome<string>())
        .handle(handler(Ask).tail({ ask: () => once("tail") }))
        .handle(handler(Pause).control({ pause: (k) => k.throw("k") }));
    }),
    expected: [
      "sync",
      "tail",
      returned(
        [true, false].map(
          (b) => `caught sync,caught tail,caught k,caught UnhandledEffectError ${b}`,
        ),
      ),
    ],
  },
  {
    title: "a replay does again an abort that stayed inside the body",
    rules: [12, 10],
    run: resultOf(thenFlip(Fail.fail("early").handle(orReason)).handle(everyOutcome<string>())),
    expected: ["failed: early true", "failed: early false"],
  },
  {
    title: "each copy has the record of its own branch",
    rules: [12],
    run: resultOf(() => {
      let ticket = 0;
      const draw = sync(() => ++ticket);
      return thenFlip(thenFlip(draw).flatMap((text) => draw.map((n) => `${text} ${n}`))).handle(
        everyOutcome<string>(),
      );
    }),
    expected: ["1 true 2 true", "1 true 2 false", "1 false 3 true", "1 false 3 false"],
  },
  {
    title: "a multi clause may resume no, one or many times",
    rules: [12],
    run: resultOf(
      handle(
        function* () {
          const a = yield* Choose.choose([0, 1, 2, 3]);
          return a * 10 + (yield* Choose.choose([1, 2, 3].slice(0, a)));
        },
        handler(Choose)
          .return((n: number) => [n])
          .multi({
            *choose(k, options) {
              const results: number[] = [];
              for (const option of options) results.push(...(yield* k(option)));
              return results;
            },
          }),
      ),
    ),
    expected: [11, 21, 22, 31, 32, 33],
  },
  {
    title: "one k(v) of a multi continuation can be run twice, and k.throw is a resumption too",
    rules: [12, 9],
    run: resultOf(
      fx(function* () {
        return [yield* caught(Ask.ask())];
      })().handle(
        handler(Ask)
          .return((results: unknown[]) => results)
          .multi({
            *ask(k) {
              const one = k(1);
              return [...(yield* one), ...(yield* k.throw("oops")), ...(yield* one)];
            },
          }),
      ),
    ),
    expected: [1, "caught oops", 1],
  },
  {
    title: "detached multi continuations can be resumed breadth first, in later runs",
    rules: [12, 7],
    run: ({ run }) => {
      const parking = new Parking();
      const digits = fx(function* () {
        return (yield* Ask.ask()) * 100 + (yield* Pause.pause()) * 10 + (yield* Pause.pause());
      });
      run(digits().handle(parking.many).handle(answer(9)));
      const root = parking.k;
      const branches = [1, 2].map((n) => {
        run(root(n));
        return parking.k;
      });
      return [3, 4].flatMap((n) => branches.map((k) => run(k(n))));
    },
    expected: [913, 923, 914, 924],
  },
  {
    title: "a copy goes on under the handlers where it is resumed, and replays without them",
    rules: [12, 7],
    run: ({ run }) => {
      const parking = new Parking();
      const around = fx(function* () {
        const before = yield* Ask.ask();
        yield* Pause.pause();
        return [before, yield* Ask.ask()];
      });
      run(around().handle(parking.many).handle(answer(1)));
      return [2, 3].map((n) => run(parking.k(0).handle(answer(n))));
    },
    expected: [
      [1, 2],
      [1, 3],
    ],
  },
  {
    title: "a multi clause can resume a copy while an earlier copy is still running",
    rules: [12],
    run: traceOf((trace) => {
      const parking = new Parking();
      const body = fx(function* () {
        const n = yield* Pause.pause();
        if (n > 0) yield* Ask.ask();
        trace(n);
      });
      const reentering = handler(Ask).tail({ ask: () => parking.k(0).map(() => 0) });
      return body()
        .handle(parking.many)
        .flatMap(() => parking.k(1))
        .handle(reentering);
    }),
    expected: [0, 1, returned(undefined)],
  },
  {
    title: "a body with no multi handler keeps no record of three million operations and syncs",
    rules: [12, 18],
    scale: "constant-space",
    run: resultOf(
      handle(
        function* () {
          let length = 0;
          for (let i = 0; i < 1_500_000; i++) {
            length += (yield* Ask.ask()) + (yield* sync(() => [i, i, i, i])).length;
          }
          return length;
        },
        handler(Pause).control({ pause: (k) => k(0) }),
      ).handle(answer(1)),
    ),
    expected: 7_500_000,
  },
];
