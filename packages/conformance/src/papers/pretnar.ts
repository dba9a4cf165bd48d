// The examples of Matija Pretnar, "An Introduction to Algebraic Effects and Handlers", section 2.
import { type Computation, effect, fx, handler, op, pure } from "@reprise/core";
import type { Case } from "../case.js";
import { resultOf, returned, traceOf } from "../observe.js";
import { Amb, add, Fail, Log, logTo, orReason, State, state } from "../vocabulary.js";
import { passingState } from "./passing-state.js";

const Input = effect("Input", { read: op<() => string>() });

const printFullName = fx(function* () {
  yield* Log.log("Forename?");
  const forename = yield* Input.read();
  yield* Log.log("Surname?");
  yield* Log.log(`${forename} ${yield* Input.read()}`);
});

const abc = fx(function* () {
  for (const letter of "ABC") yield* Log.log(letter);
});

const join = (left: string, right: string): string => `${left} ${right}`.trim();

const reverse = handler(Log).control({
  *log(k, text) {
    const result = yield* k();
    yield* Log.log(text);
    return result;
  },
});

const collect = handler(Log)
  .return((_: unknown) => "")
  .control({ log: (k, text) => k().map((rest) => join(text, rest)) });

const collectByPassing = handler(Log)
  .return((_: unknown) => (printed: string) => pure(printed))
  .control({
    log(k, text) {
      k.detach();
      return (printed: string) => k().flatMap((rest) => rest(join(printed, text)));
    },
  });

const choose = (x: number, y: number): Computation<number, typeof Amb> =>
  Amb.flip().map((left) => (left ? x : y));

const chooseDiffs = {
  fx: fx(function* () {
    return (yield* choose(15, 30)) - (yield* choose(5, 10));
  })(),
  flatMap: choose(15, 30).flatMap((x) => choose(5, 10).map((y) => x - y)),
};

const pickMax = handler(Amb)
  .return((n: number) => n)
  .multi({
    *flip(k) {
      return Math.max(yield* k(true), yield* k(false));
    },
  });

const chooseInt = fx(function* (from: number, to: number) {
  for (let n = from; n <= to; n++) if (yield* Amb.flip()) return n;
  return yield* Fail.fail("no triple");
});

const pythagorean = fx(function* (from: number, to: number) {
  const a = yield* chooseInt(from, to - 1);
  const b = yield* chooseInt(a + 1, to);
  const c = Math.sqrt(a * a + b * b);
  return Number.isInteger(c) ? [a, b, c] : yield* Fail.fail("no triple");
});

const backtrack = (first: boolean) =>
  handler(Amb)
    .return((triple: number[]) => triple)
    .multi({ flip: (k) => k(first).handle(handler(Fail).abort({ fail: () => k(!first) })) });

const everyTriple = handler(Amb, Fail)
  .return((triple: number[]) => [triple])
  .abort({ fail: (): number[][] => [] })
  .multi({ flip: (k) => k(true).flatMap((left) => k(false).map((right) => [...left, ...right])) });

const transaction = (start: number) =>
  handler(State)
    .local(() => start)
    .return(function (result: number) {
      return State.put(this.local).map(() => result);
    })
    .tail({
      get() {
        return this.local;
      },
      put(n) {
        this.local = n;
      },
    });

export const pretnar: Case[] = [
  {
    title: "Pretnar: constant input gives Bob Bob",
    rules: [4, 1],
    run: traceOf((trace) =>
      printFullName()
        .handle(handler(Input).control({ read: (k) => k("Bob") }))
        .handle(logTo(trace)),
    ),
    expected: ["Forename?", "Surname?", "Bob Bob", returned(undefined)],
  },
  {
    title: "Pretnar: reversed output prints C, B, A",
    rules: [2, 4],
    run: traceOf((trace) => abc().handle(reverse).handle(logTo(trace))),
    expected: ["C", "B", "A", returned(undefined)],
  },
  {
    title: "Pretnar: collected output is A B C, or C B A with reverse inside, but not outside",
    rules: [4, 1, 2],
    run: ({ run }) => [
      run(abc().handle(collect)),
      run(abc().handle(reverse).handle(collect)),
      run(
        abc()
          .handle(collect)
          .handle(reverse)
          .handle(handler(Log).abort({ log: () => "escaped" })),
      ),
    ],
    expected: ["A B C", "C B A", "A B C"],
  },
  {
    title: "Pretnar: collecting by passing a parameter gives A B C too",
    rules: [7, 4],
    run: resultOf(
      abc()
        .handle(collectByPassing)
        .flatMap((from) => from("")),
    ),
    expected: "A B C",
  },
  {
    title: "Pretnar: a default stands in for an exception",
    rules: [10],
    run: resultOf(
      Fail.fail("raised")
        .map(() => 1)
        .handle(handler(Fail).abort({ fail: () => 42 })),
    ),
    expected: 42,
  },
  ...Object.entries(chooseDiffs).flatMap(([spelling, chooseDiff]): Case[] => [
    {
      title: `Pretnar: pickTrue gives 10, with ${spelling}`,
      rules: [4],
      run: resultOf(chooseDiff.handle(handler(Amb).control({ flip: (k) => k(true) }))),
      expected: 10,
    },
    {
      title: `Pretnar: pickMax gives 25, with ${spelling}`,
      rules: [12, 15],
      run: resultOf(chooseDiff.handle(pickMax)),
      expected: 25,
    },
  ]),
  {
    title: "Pretnar: backtracking from 4 to 15 finds 5, 12, 13, or 9, 12, 15 trying false first",
    rules: [12, 10],
    run: ({ run }) =>
      [true, false].map((first) =>
        run(pythagorean(4, 15).handle(backtrack(first)).handle(orReason)),
      ),
    expected: [
      [5, 12, 13],
      [9, 12, 15],
    ],
  },
  {
    title: "Pretnar: backtracking from 7 to 10 fails",
    rules: [12, 10],
    run: resultOf(pythagorean(7, 10).handle(backtrack(true)).handle(orReason)),
    expected: "failed: no triple",
  },
  {
    title: "Pretnar: picking all lists the four triples from 4 to 15",
    rules: [12, 10],
    run: resultOf(pythagorean(4, 15).handle(everyTriple)),
    expected: [
      [5, 12, 13],
      [6, 8, 10],
      [8, 15, 17],
      [9, 12, 15],
    ],
  },
  {
    title: "Pretnar: state by passing a parameter gives the final state with the result",
    rules: [7, 4],
    run: resultOf(
      passingState(
        1,
        add(2)
          .flatMap(add)
          .map((n) => n * 10),
      ),
    ),
    expected: { state: 6, result: 60 },
  },
  {
    title: "Pretnar: a transaction commits when it returns, and not when it raises",
    rules: [2, 10],
    run: ({ run }) =>
      [add(5), add(5).flatMap(() => Fail.fail("raised"))].map(
        (body: Computation<number, typeof State | typeof Fail>) =>
          run(body.handle(transaction(1)).handle(orReason).flatMap(State.get).handle(state(1))),
      ),
    expected: [6, 1],
  },
];
