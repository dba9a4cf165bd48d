import { type Computation, type Continuation, handler } from "@reprise/core";
import type { Case } from "../case.js";
import { outcomeOf, resultOf, returned, threw, traceOf } from "../observe.js";
import {
  Ask,
  add,
  answer,
  askTwice,
  caught,
  Fail,
  guarded,
  numeric,
  orReason,
  Parking,
  Pause,
  raise,
  state,
} from "../vocabulary.js";

type K = Continuation<number, unknown>;

const uses: Record<string, (k: K) => Computation<unknown>> = {
  "k(v)": (k) => k(1),
  "k.throw": (k) => k.throw("oops"),
  "k.discard": (k) => k.discard(),
};

const anyAnswer = handler(Ask).return((value: unknown) => value);
const misused = threw("ContinuationError", /Ask\.ask/);
const usedTwice = threw("ContinuationError", /Ask\.ask/, /multi/);
const usedLate = threw("ContinuationError", /Ask\.ask/, /detach/);

/** Ways for a clause to end that leave its continuation behind. */
const endings: Record<string, Computation<unknown, typeof Fail>> = {
  returned: Ask.ask().handle(answer(0)),
  thrown: raise("oops"),
  "been aborted": Fail.fail("stop"),
};

export const oneShot: Case[] = [
  ...Object.entries(uses).flatMap(([firstName, first]) =>
    Object.entries(uses).map(
      ([secondName, second]): Case => ({
        title: `${secondName} after ${firstName} on a control continuation is a ContinuationError`,
        rules: [7],
        run: traceOf((trace) =>
          guarded(trace, "finally", Ask.ask()).handle(
            anyAnswer.control({ ask: (k) => caught(first(k)).flatMap(() => second(k)) }),
          ),
        ),
        expected: ["finally", misused],
      }),
    ),
  ),
  ...Object.entries(endings).flatMap(([ended, ending]) =>
    (["control", "multi"] as const).map(
      (kind): Case => ({
        title: `using k after its ${kind} clause has ${ended} is a ContinuationError`,
        rules: [7, 10],
        run: traceOf((trace) => {
          const escaped: K[] = [];
          const ask = (k: K): Computation<unknown, typeof Fail> => {
            escaped.push(k);
            return ending;
          };
          const leaking =
            kind === "control" ? anyAnswer.control({ ask }) : anyAnswer.multi({ ask });
          return caught(
            guarded(trace, "finally", Ask.ask()).handle(leaking).handle(orReason),
          ).flatMap(() => escaped[0](1));
        }),
        expected: ["finally", usedLate],
      }),
    ),
  ),
  {
    title: "a multi continuation that has been resumed cannot be used after its clause has ended",
    rules: [7, 8],
    run: traceOf(() => {
      const escaped: K[] = [];
      const leaking = anyAnswer.multi({
        ask(k) {
          escaped.push(k);
          return k(1);
        },
      });
      return Ask.ask()
        .handle(leaking)
        .flatMap(() => escaped[0](2));
    }),
    expected: [usedLate],
  },
  {
    title: "running one k(v) twice is a second use, and the error points to multi",
    rules: [7],
    run: traceOf(() =>
      Ask.ask().handle(
        numeric.control({
          ask(k) {
            const resumption = k(1);
            return resumption.flatMap(() => resumption);
          },
        }),
      ),
    ),
    expected: [usedTwice],
  },
  {
    title: "a resumption that is made but never run is not a use",
    rules: [7],
    run: resultOf(
      Ask.ask().handle(numeric.control({ ask: (k) => [k(1), k.throw("oops"), k(3)][2] })),
    ),
    expected: 3,
  },
  {
    title: "a clause can catch the error of a second use, and still answer",
    rules: [7],
    run: resultOf(
      Ask.ask().handle(
        anyAnswer.control({
          *ask(k) {
            return [yield* k(1), yield* caught(k(2))];
          },
        }),
      ),
    ),
    expected: [1, "caught ContinuationError"],
  },
  {
    title: "a body cannot resume the continuation that it is running in",
    rules: [7],
    run: traceOf(() => {
      const parking = new Parking();
      return Pause.pause()
        .flatMap(() => parking.k(2))
        .handle(parking.once)
        .flatMap(() => parking.k(1));
    }),
    expected: [threw("ContinuationError", /Pause\.pause/)],
  },
  {
    title: "another run may resume k while its clause is still going",
    rules: [7],
    run: ({ run }) => run(askTwice().handle(numeric.control({ ask: (k) => run(k(1)) * 10 }))),
    expected: 200,
  },
  {
    title: "detach returns k, which can still be resumed in its clause",
    rules: [7],
    run: resultOf(
      Ask.ask().handle(numeric.control({ ask: (k) => k(k.detach().detach() === k ? 1 : 0) })),
    ),
    expected: 1,
  },
  {
    title: "detaching after the clause has ended throws at once",
    rules: [7],
    run: ({ run }) => {
      const escaped: K[] = [];
      run(Ask.ask().handle(anyAnswer.control({ ask: (k) => escaped.push(k) })));
      return outcomeOf(() => escaped[0].detach());
    },
    expected: usedLate,
  },
  {
    title: "a detached continuation is not unwound, and goes on in another run",
    rules: [7, 10],
    run: traceOf((trace, { run }) => {
      const parking = new Parking();
      trace(run(guarded(trace, "finally", Pause.pause()).handle(parking.once)));
      return parking.k(5);
    }),
    expected: ["parked", "finally", returned(5)],
  },
  {
    title: "a detached continuation outlives a clause that throws",
    rules: [7, 9],
    run: traceOf((trace) => {
      const escaped: K[] = [];
      const throwing = anyAnswer.control({
        ask(k) {
          escaped.push(k.detach());
          throw "oops";
        },
      });
      return caught(guarded(trace, "finally", Ask.ask()).handle(throwing))
        .map(trace)
        .flatMap(() => escaped[0](5));
    }),
    expected: ["caught oops", "finally", returned(5)],
  },
  {
    title: "a detached continuation brings its own handler back",
    rules: [7, 4],
    run: ({ run }) => {
      const parking = new Parking();
      const sum = Pause.pause().flatMap((a) => Pause.pause().map((b) => a + b));
      return [run(sum.handle(parking.once)), run(parking.k(1)), run(parking.k(2))];
    },
    expected: ["parked", "parked", 3],
  },
  {
    title: "a detached continuation runs under the handlers where it is resumed",
    rules: [7, 1],
    run: ({ run }) => {
      const parking = new Parking();
      const body = Ask.ask().flatMap((a) =>
        Pause.pause()
          .flatMap(Ask.ask)
          .map((b) => [a, b]),
      );
      run(body.handle(parking.once).handle(answer(1)));
      return run(parking.k(0).handle(answer(2)));
    },
    expected: [1, 2],
  },
  {
    title: "a detached continuation does not keep the handlers that were outside it",
    rules: [7, 1],
    run: traceOf((_, { run }) => {
      const parking = new Parking();
      run(Ask.ask().flatMap(Pause.pause).flatMap(Ask.ask).handle(parking.once).handle(answer(1)));
      return parking.k(0);
    }),
    expected: [threw("UnhandledEffectError", /Ask\.ask/)],
  },
  {
    title: "a tail clause in a detached continuation reaches the handlers where it is resumed",
    rules: [7, 2],
    run: ({ run }) => {
      const parking = new Parking();
      const pausing = handler(Ask).tail({ ask: () => add(1).flatMap(Pause.pause).flatMap(add) });
      run(Ask.ask().handle(state(0)).handle(pausing).handle(parking.once).handle(state(10)));
      return run(parking.k(5).handle(state(100)));
    },
    expected: 105,
  },
  {
    title: "a detached control continuation can still be used only once",
    rules: [7],
    run: traceOf((trace, { run }) => {
      const parking = new Parking();
      run(Pause.pause().handle(parking.once));
      trace(run(parking.k(1)));
      return parking.k(2);
    }),
    expected: [1, threw("ContinuationError", /Pause\.pause/)],
  },
  {
    title: "a detached continuation can be thrown into or discarded in another run",
    rules: [7, 10],
    run: traceOf((trace, { run }) => {
      const parking = new Parking();
      const program = guarded(trace, "finally", caught(Pause.pause())).handle(parking.once);
      run(program);
      trace(run(parking.k.throw("oops")));
      run(program);
      return parking.k.discard("discarded");
    }),
    expected: ["finally", "caught oops", "finally", returned("discarded")],
  },
  {
    title: "a detached continuation carries a clause whose own k is still unused",
    rules: [7, 10],
    run: traceOf((trace, { run }) => {
      const parking = new Parking();
      const pausing = numeric.control({ ask: (k) => Pause.pause().flatMap(k) });
      trace(run(guarded(trace, "finally", Ask.ask()).handle(pausing).handle(parking.once)));
      return parking.k(5);
    }),
    expected: ["parked", "finally", returned(5)],
  },
];
