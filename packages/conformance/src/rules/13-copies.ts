import { effect, fx, handle, handler, op, pure, sync } from "@reprise/core";
import type { Case } from "../case.js";
import { resultOf, returned, traceOf } from "../observe.js";
import {
  Amb,
  Ask,
  bothBranches,
  caught,
  everyOutcome,
  Fail,
  guarded,
  numeric,
  orReason,
  Parking,
  Pause,
  raise,
  tryFinally,
} from "../vocabulary.js";
import { waysToLeave } from "./10-unwinding.js";
import { protectors } from "./11-cleanup.js";

const stop = Fail.fail("stop");
const oneOrTwo = Amb.flip().map((heads) => (heads ? 1 : 2));
const flipOrFail = handler(Amb, Fail).return((value: unknown) => [value]);

const withCleanup = Object.entries(protectors).flatMap(([spelling, protect]): Case[] => [
  {
    title: `each copy runs ${spelling} once`,
    rules: [13, 10],
    run: traceOf((trace) =>
      protect(oneOrTwo, trace.sync("cleanup")).handle(everyOutcome<number>()),
    ),
    expected: ["cleanup", "cleanup", returned([1, 2])],
  },
  {
    title: `a discarded copy runs ${spelling}, first or later`,
    rules: [13, 10],
    run: traceOf((trace) =>
      protect(Ask.ask().map(trace), trace.sync("cleanup")).handle(
        handler(Ask)
          .return((value: unknown) => value)
          .multi({
            *ask(k) {
              return [yield* k.discard("first"), yield* k(1), yield* k.discard("last")];
            },
          }),
      ),
    ),
    expected: ["cleanup", 1, "cleanup", "cleanup", returned(["first", undefined, "last"])],
  },
  {
    title: `an abort from the first copy runs ${spelling} once, as no other copy is made`,
    rules: [13, 10],
    run: traceOf((trace) =>
      protect(
        oneOrTwo.flatMap(() => stop),
        trace.sync("cleanup"),
      )
        .handle(everyOutcome())
        .handle(orReason),
    ),
    expected: ["cleanup", returned("failed: stop")],
  },
  {
    title: `${spelling} that chooses goes on unwinding in each copy`,
    rules: [13, 11],
    run: traceOf((trace) =>
      protect(protect(stop, oneOrTwo.flatMap(trace.sync)), trace.sync("outer"))
        .handle(orReason)
        .handle(everyOutcome<string>()),
    ),
    expected: [1, "outer", 2, "outer", returned(["failed: stop", "failed: stop"])],
  },
  {
    title: `${spelling} that chooses while unwinding past the multi handler has one copy`,
    rules: [13, 11],
    run: traceOf((trace) =>
      protect(stop, oneOrTwo.flatMap(trace.sync)).handle(everyOutcome()).handle(orReason),
    ),
    expected: [1, returned("failed: stop")],
  },
  {
    title: `${spelling} that chooses from the handler being left gives each copy the pending answer`,
    rules: [13, 11, 12],
    run: traceOf((trace) => {
      const body = protect(stop, oneOrTwo.flatMap(trace.sync));
      const aborting = flipOrFail.abort({ fail: () => ["aborted"] }).multi({ flip: bothBranches });
      const dropping = flipOrFail
        .control({ fail: () => ["dropped"] })
        .multi({ flip: bothBranches });
      return body
        .handle(aborting)
        .map(trace)
        .flatMap(() => body.handle(dropping));
    }),
    expected: [1, 2, ["aborted", "aborted"], 1, 2, returned(["dropped", "dropped"])],
  },
]);

export const copies: Case[] = [
  ...withCleanup,
  ...Object.entries(waysToLeave).map(
    ([way, leaving]): Case => ({
      title: `a body that recovered from ${way} outside is replayed through the same recovery`,
      rules: [12, 11],
      run: resultOf(
        caught(tryFinally(stop, raise("cleanup")))
          .flatMap(
            fx(function* (error) {
              return `${error} ${yield* oneOrTwo}`;
            }),
          )
          .handle(everyOutcome<string>())
          .handle(leaving),
      ),
      expected: ["caught cleanup 1", "caught cleanup 2"],
    }),
  ),
  {
    title: "each copy has its own variables and objects",
    rules: [13],
    run: resultOf(
      handle(function* () {
        const path = [0];
        let sum = 0;
        for (let i = 0; i < 2; i++) {
          const n = yield* oneOrTwo;
          path.push(n);
          sum += n;
        }
        return `${path.join("")}=${sum}`;
      }, everyOutcome<string>()),
    ),
    expected: ["011=2", "012=3", "021=3", "022=4"],
  },
  {
    title: "an object from sync or from an outer handler is the same one in every copy",
    rules: [13, 12],
    run: ({ run }) => {
      const Store = effect("Store", { list: op<() => number[]>() });
      const body = fx(function* () {
        const lists = [yield* sync((): number[] => []), yield* Store.list()];
        const n = yield* oneOrTwo;
        return lists.map((list) => list.push(n));
      });
      return run(
        body()
          .handle(everyOutcome<number[]>())
          .handle(handler(Store).tail({ list: () => [] })),
      );
    },
    expected: [
      [1, 1],
      [2, 2],
    ],
  },
  {
    title: "each copy has its own effects, when the body makes them",
    rules: [13],
    run: resultOf(
      handle(function* () {
        const Fresh = effect("Fresh", { value: op<() => number>() });
        const body = fx(function* () {
          return (yield* Fresh.value()) + (yield* oneOrTwo) + (yield* Fresh.value());
        });
        return yield* body().handle(handler(Fresh).tail({ value: () => 10 }));
      }, everyOutcome<number>()),
    ),
    expected: [21, 22],
  },
  {
    title: "each copy has its own one-shot continuation of an inner clause",
    rules: [13, 7],
    run: traceOf((trace) =>
      guarded(trace, "finally", Ask.ask())
        .handle(
          numeric.control({
            *ask(k) {
              return 10 * (yield* k(yield* oneOrTwo));
            },
          }),
        )
        .handle(everyOutcome<number>()),
    ),
    expected: ["finally", "finally", returned([10, 20])],
  },
  {
    title: "each copy has its own detached continuation, when the body made it",
    rules: [13, 7],
    run: resultOf(
      handle(function* () {
        const parking = new Parking();
        yield* Pause.pause().handle(parking.once);
        return yield* parking.k(yield* oneOrTwo);
      }, everyOutcome<unknown>()),
    ),
    expected: [1, 2],
  },
  {
    title: "each copy has its own unfinished tail clause, with its own local",
    rules: [13, 5],
    run: resultOf(
      Ask.ask()
        .flatMap(Ask.ask)
        .handle(
          handler(Ask)
            .local(() => 0)
            .tail({
              *ask() {
                const digit = yield* oneOrTwo;
                this.local = this.local * 10 + digit;
                return this.local;
              },
            }),
        )
        .handle(everyOutcome<number>()),
    ),
    expected: [11, 12, 21, 22],
  },
  {
    title: "an error in one copy does not spoil the next",
    rules: [13, 9],
    run: traceOf((trace) =>
      guarded(
        trace,
        "finally",
        Amb.flip().flatMap((heads) => (heads ? raise("oops") : pure("fine"))),
      ).handle(
        handler(Amb)
          .return((value: unknown) => value)
          .multi({
            *flip(k) {
              return [yield* caught(k(true)), yield* caught(k(false))];
            },
          }),
      ),
    ),
    expected: ["finally", "finally", returned(["caught oops", "fine"])],
  },
];
