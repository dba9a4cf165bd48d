// The examples of Daan Leijen, "Implementing Algebraic Effects in C", section 2.
import { type Computation, fx, handler, pure } from "@reprise/core";
import type { Case } from "../case.js";
import { resultOf, returned, traceOf } from "../observe.js";
import { Amb, add, everyOutcome, Fail, State, state } from "../vocabulary.js";

const divide = (x: number, y: number): Computation<number, typeof Fail> =>
  y === 0 ? Fail.fail("divide by zero") : pure(x / y);

const xors = {
  fx: fx(function* () {
    const p = yield* Amb.flip();
    return p !== (yield* Amb.flip());
  })(),
  flatMap: Amb.flip().flatMap((p) => Amb.flip().map((q) => p !== q)),
};

/** Counts the strands that the state has seen, this one included. */
const strand = xors.fx.flatMap(() => add(1));

export const leijen: Case[] = [
  {
    title: "Leijen: dividing 42 by zero raises, and the handler does not resume",
    rules: [10],
    run: traceOf((trace) => {
      const reporting = handler(Fail).abort({
        fail(message) {
          trace(`exception raised: ${message}`);
          return null;
        },
      });
      return divide(42, 2)
        .map(trace)
        .flatMap(() => divide(42, 0))
        .handle(reporting);
    }),
    expected: [21, "exception raised: divide by zero", returned(null)],
  },
  {
    title: "Leijen: a loop counts the ambient state down",
    rules: [5],
    run: traceOf((trace) =>
      fx(function* () {
        for (let i = yield* State.get(); i > 0; i = yield* State.get()) {
          trace(i);
          yield* State.put(i - 1);
        }
      })().handle(state(3)),
    ),
    expected: [3, 2, 1, returned(undefined)],
  },
  ...Object.entries(xors).map(
    ([spelling, xor]): Case => ({
      title: `Leijen: every outcome of xor is false, true, true, false, with ${spelling}`,
      rules: [12, 15],
      run: resultOf(xor.handle(everyOutcome<boolean>())),
      expected: [false, true, true, false],
    }),
  ),
  {
    title: "Leijen: state outside amb is global to the strands",
    rules: [13, 5],
    run: resultOf(strand.handle(everyOutcome<number>()).handle(state(0))),
    expected: [1, 2, 3, 4],
  },
  {
    title: "Leijen: state inside amb is local to each strand",
    rules: [13, 5],
    run: resultOf(strand.handle(state(0)).handle(everyOutcome<number>())),
    expected: [1, 1, 1, 1],
  },
];
