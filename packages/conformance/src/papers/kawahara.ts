// The examples in chapters 2 and 5 of Satoru Kawahara's master's thesis (University of Tsukuba,
// 2020), "コルーチンを用いた代数的効果の新しい実装方法の提案", on algebraic effects by coroutines.
import { type Computation, effect, fx, handle, handler, op, pure } from "@reprise/core";
import type { Case } from "../case.js";
import { resultOf, returned, traceOf } from "../observe.js";
import { State } from "../vocabulary.js";
import { passingState } from "./passing-state.js";

const DivideByZero = effect("DivideByZero", { quotient: op<() => number>() });
const Defer = effect("Defer", { defer: op<(action: () => void) => void>() });
const Yield = effect("Yield", { yield: op<(value: string) => number>() });

const divide = (x: number, y: number): Computation<number, typeof DivideByZero> =>
  y === 0 ? DivideByZero.quotient() : pure(x / y);

const twentyMore = fx(function* () {
  return (yield* divide(3, 0)) + 20;
});

const withDefer = handler(Defer)
  .return((_: unknown) => null)
  .control({
    *defer(k, action) {
      yield* k();
      action();
      return null;
    },
  });

/** A read-only cell, as an effect of its own. */
function constant(value: string) {
  const Cell = effect("Cell", { read: op<() => string>() });
  return { read: Cell.read, handler: handler(Cell).tail({ read: () => value }) };
}

/** Makes an asymmetric coroutine, and returns the function that resumes it. */
function create(
  body: (first: number) => Computation<string, typeof Yield>,
): (value: number) => Computation<string> {
  const suspending = handler(Yield)
    .return((last: string) => last)
    .control({
      yield(k, value) {
        next = k.detach();
        return value;
      },
    });
  let next: (value: number) => Computation<string> = (first) => body(first).handle(suspending);
  return (value) => next(value);
}

export const kawahara: Case[] = [
  {
    title: "Kawahara: division by zero as an exception gives nil",
    rules: [10],
    run: resultOf(
      twentyMore().handle(
        handler(DivideByZero)
          .return((_: number) => null)
          .control({ quotient: () => null }),
      ),
    ),
    expected: null,
  },
  {
    title: "Kawahara: resumable division by zero gives 21",
    rules: [4],
    run: resultOf(
      twentyMore().handle(
        handler(DivideByZero)
          .return((n: number) => n + 1)
          .control({ quotient: (k) => k(0) }),
      ),
    ),
    expected: 21,
  },
  {
    title: "Kawahara: state needs no reference cell",
    rules: [7, 4],
    run: resultOf(
      passingState(
        0,
        fx(function* () {
          for (let i = 1; i <= 4; i++) yield* State.put((yield* State.get()) + i);
        })(),
      ),
    ),
    expected: { state: 10, result: undefined },
  },
  {
    title: "Kawahara: defer prints hello, then world",
    rules: [4],
    run: traceOf((trace) =>
      handle(function* () {
        yield* Defer.defer(() => trace("world"));
        trace("hello");
      }, withDefer),
    ),
    expected: ["hello", "world", returned(null)],
  },
  {
    title: "Kawahara: effects made at run time are each their own",
    rules: [1],
    run: resultOf(function* () {
      const [a, b] = [constant("a"), constant("b")];
      const both = a.read().flatMap((first) => b.read().map((second) => first + second));
      return yield* both.handle(b.handler).handle(a.handler);
    }),
    expected: "ab",
  },
  {
    title: "Kawahara: coroutines made from effects pass values both ways, and nest",
    rules: [7, 4],
    run: resultOf(function* () {
      const sums = fx(function* (first: number) {
        const second = yield* Yield.yield(`${first}`);
        const third = yield* Yield.yield(`${first + second}`);
        return `done ${first + second + third}`;
      });
      const inner = create(sums);
      const outer = create(
        fx(function* (first: number) {
          const second = yield* Yield.yield(`(${yield* inner(first)})`);
          return `(${yield* inner(second)})`;
        }),
      );
      return [yield* outer(1), yield* outer(10), yield* inner(100)];
    }),
    expected: ["(1)", "(11)", "done 111"],
  },
];
