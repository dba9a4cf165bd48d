import { fx, type Handler, handler, pure } from "@reprise/core";
import type { Case } from "../case.js";
import { resultOf, returned, traceOf } from "../observe.js";
import {
  Amb,
  Ask,
  add,
  answer,
  askTwice,
  caught,
  guarded,
  numeric,
  raise,
  state,
  tryFinally,
} from "../vocabulary.js";

type Thrower = Handler<typeof Ask, unknown, unknown>;
const anyAnswer = handler(Ask).return((value: unknown) => value);

function oops(): never {
  throw "oops";
}

const clauseForms = {
  plain: oops,
  generator: function* (): Generator<never, never> {
    throw "oops";
  },
  "computation-returning": () => raise("oops"),
};

export const errors: Case[] = [
  ...Object.entries(clauseForms).flatMap(([form, ask]): Case[] => {
    const leaving: Record<string, Thrower> = {
      abort: anyAnswer.abort({ ask }),
      control: anyAnswer.control({ ask }),
      multi: anyAnswer.multi({ ask }),
    };
    return [
      {
        title: `an error from a ${form} tail clause is thrown at the operation`,
        rules: [9],
        run: resultOf(
          caught(Ask.ask())
            .flatMap((error) => add(1).map((n) => [error, n]))
            .handle(state(1))
            .handle(handler(Ask).tail({ ask })),
        ),
        expected: ["caught oops", 2],
      },
      ...Object.entries(leaving).map(
        ([kind, throwing]): Case => ({
          title: `an error from a ${form} ${kind} clause leaves from the handler, after unwinding`,
          rules: [9, 10],
          run: traceOf((trace) =>
            guarded(trace, "outside", guarded(trace, "body", caught(Ask.ask())).handle(throwing)),
          ),
          expected: ["body", "outside", { threw: "oops" }],
        }),
      ),
    ];
  }),
  {
    title: "an error from the last of a chain of tail clauses passes back through each",
    rules: [9, 2],
    run: traceOf((trace) =>
      caught(Ask.ask())
        .handle(handler(Ask).tail({ ask: () => guarded(trace, "first clause", Ask.ask()) }))
        .handle(handler(Ask).tail({ ask: oops })),
    ),
    expected: ["first clause", returned("caught oops")],
  },
  {
    title: "an error from a tail clause that was suspended is still thrown at the operation",
    rules: [9, 2],
    run: resultOf(
      caught(Ask.ask())
        .handle(handler(Ask).tail({ ask: () => Amb.flip().map(Number) }))
        .handle(handler(Amb).control({ flip: (k) => k.throw("oops") })),
    ),
    expected: "caught oops",
  },
  {
    title: "an error from the return clause leaves from the handler",
    rules: [9],
    run: traceOf(() =>
      caught(Ask.ask()).handle(
        handler(Ask)
          .return(oops)
          .tail({ ask: () => 1 }),
      ),
    ),
    expected: [{ threw: "oops" }],
  },
  {
    title: "an error from the return clause comes out of k",
    rules: [9, 4],
    run: resultOf(
      Ask.ask().handle(
        handler(Ask)
          .return((_: number): string => oops())
          .control({ ask: (k) => caught(k(1)) }),
      ),
    ),
    expected: "caught oops",
  },
  {
    title: "an error from the body comes out of the latest k, and skips the return clause",
    rules: [9, 4],
    run: resultOf(
      askTwice()
        .map(oops)
        .handle(
          handler(Ask)
            .return((_: never) => "returned")
            .control({ ask: (k) => caught(k(1)).map((text) => `(${text})`) }),
        ),
    ),
    expected: "((caught oops))",
  },
  {
    title: "an error from a later clause comes out of the earlier k",
    rules: [9, 4],
    run: traceOf((trace) => {
      let asked = 0;
      const once = anyAnswer.control({ ask: (k) => (asked++ === 0 ? caught(k(1)) : oops()) });
      return guarded(trace, "finally", caught(askTwice()).map(trace)).handle(once);
    }),
    expected: ["finally", returned("caught oops")],
  },
  {
    title: "an error from a clause that has resumed does not unwind the body again",
    rules: [9, 10],
    run: traceOf((trace) =>
      guarded(trace, "finally", Ask.ask()).handle(numeric.control({ ask: (k) => k(1).map(oops) })),
    ),
    expected: ["finally", { threw: "oops" }],
  },
  {
    title: "k.throw throws at the operation, and the body goes on under its handler",
    rules: [9, 4],
    run: resultOf(
      caught(Ask.ask())
        .flatMap((first) => caught(Ask.ask()).map((second) => [first, second]))
        .handle(handler(Ask).control({ ask: (k) => k.throw("oops") })),
    ),
    expected: ["caught oops", "caught oops"],
  },
  {
    title: "an error skips map and flatMap callbacks up to the nearest catch block",
    rules: [9],
    run: traceOf((trace) =>
      caught(pure(1).flatMap(oops).map(trace).flatMap(trace.sync).handle(answer(1)).map(trace)),
    ),
    expected: [returned("caught oops")],
  },
  {
    title: "a handler that an error has left no longer handles",
    rules: [9, 1],
    run: resultOf(
      caught(raise("oops").handle(answer(1)))
        .flatMap(Ask.ask)
        .handle(answer(2)),
    ),
    expected: 2,
  },
  {
    title: "run throws the very value that was thrown, whatever it is",
    rules: [9],
    run: ({ run }) =>
      [undefined, null, 0, new Error("oops"), pure(1)].map((error: unknown) => {
        const throwing = handler(Ask).control({ ask: (k) => k.throw(error) });
        try {
          return run(tryFinally(askTwice(), add(1)).handle(state(0)).handle(throwing));
        } catch (seen) {
          return seen === error;
        }
      }),
    expected: [true, true, true, true, true],
  },
  {
    title: "an error from an fx function's default parameter is thrown where it is run",
    rules: [9],
    run: resultOf(() =>
      caught(
        fx(function* (n: number = oops()) {
          return n;
        })(),
      ),
    ),
    expected: "caught oops",
  },
  {
    title: "a finally block may perform operations while an error passes",
    rules: [9, 11],
    run: traceOf((trace) =>
      tryFinally(raise("oops"), askTwice().map(trace)).handle(
        numeric.control({ ask: (k) => k(2) }),
      ),
    ),
    expected: [4, { threw: "oops" }],
  },
];
