import { effect, fx, handler, op, pure } from "@reprise/core";
import type { Case } from "../case.js";
import { resultOf, returned, traceOf } from "../observe.js";
import {
  Amb,
  Ask,
  add,
  answer,
  askTwice,
  caught,
  everyOutcome,
  Fail,
  Parking,
  Pause,
  State,
  state,
  tryFinally,
} from "../vocabulary.js";

const Counter = effect("Counter", { next: op<() => number>() });

/** A handler of `Counter` and `Ask` that counts from 0 and lacks only the clause for `ask`. */
const counting = handler(Counter, Ask)
  .local(() => 0)
  .return(function (result: unknown) {
    return `${result}, left at ${this.local}`;
  })
  .tail({
    next() {
      return this.local++;
    },
  });

const countAround = fx(function* () {
  const before = yield* Counter.next();
  yield* Ask.ask();
  return `${before} then ${yield* Counter.next()}`;
});

const rolls = {
  fx: fx(function* () {
    yield* add(1);
    return yield* add((yield* Amb.flip()) ? 10 : 20);
  })(),
  flatMap: State.put(1)
    .flatMap(Amb.flip)
    .flatMap((heads) => State.get().flatMap((n) => State.put(n + (heads ? 10 : 20))))
    .flatMap(State.get),
};

export const locals: Case[] = [
  {
    title: "init is called each time the handler is installed, and only then",
    rules: [5],
    run: traceOf((trace) => {
      const traced = handler(Ask)
        .local(() => trace("init"))
        .control({ ask: (k) => k(1) });
      const program = askTwice().handle(traced);
      trace("built");
      return program.flatMap(() => program);
    }),
    expected: ["built", "init", "init", returned(2)],
  },
  {
    title: "one handler installed inside itself has two locals",
    rules: [5],
    run: resultOf(() => {
      const fromZero = state(0);
      return add(1)
        .flatMap(() => add(10).handle(fromZero))
        .flatMap((inner) => add(1).map((outer) => [inner, outer]))
        .handle(fromZero);
    }),
    expected: [10, 2],
  },
  {
    title: "a local that is a computation or a function is kept as it is",
    rules: [5, 3],
    run: ({ run }) =>
      [pure(1), () => 1].map((local: unknown) => {
        const comparing = handler(Amb)
          .local(() => local)
          .tail({
            flip() {
              return this.local === local;
            },
          });
        return run(Amb.flip().handle(comparing));
      }),
    expected: [true, true],
  },
  {
    title: "tail clauses and the return clause share the local",
    rules: [5],
    run: resultOf(
      countAround().handle(
        counting.tail({
          ask() {
            this.local += 10;
            return 0;
          },
        }),
      ),
    ),
    expected: "0 then 11, left at 12",
  },
  {
    title: "a tail clause's change counts when it was suspended halfway",
    rules: [5, 2],
    run: resultOf(
      countAround()
        .handle(
          counting.tail({
            *ask() {
              const n = yield* Pause.pause();
              this.local += n;
              return 0;
            },
          }),
        )
        .handle(handler(Pause).control({ pause: (k) => k(10) })),
    ),
    expected: "0 then 11, left at 12",
  },
  {
    title: "a tail clause's change stays when it then throws",
    rules: [5, 9],
    run: resultOf(
      caught(Ask.ask()).handle(
        counting.tail({
          ask() {
            this.local = 5;
            throw "oops";
          },
        }),
      ),
    ),
    expected: "caught oops, left at 5",
  },
  {
    title: "an abort clause sees the local as cleanup left it",
    rules: [5, 10, 11],
    run: resultOf(
      tryFinally(countAround(), Counter.next()).handle(
        counting.abort({
          ask() {
            return `aborted at ${this.local}`;
          },
        }),
      ),
    ),
    expected: "aborted at 2",
  },
  {
    title: "k puts the handler back with the clause's local, which the body then leaves alone",
    rules: [5],
    run: resultOf(
      countAround().handle(
        counting.control({
          *ask(k) {
            this.local += 10;
            const text = yield* k(0);
            return `${text}, clause has ${this.local}`;
          },
        }),
      ),
    ),
    expected: "0 then 11, left at 12, clause has 11",
  },
  {
    title: "k takes the clause's local when it is run, not when it is called",
    rules: [5, 7],
    run: resultOf(
      countAround().handle(
        counting.control({
          ask(k) {
            const resumption = k(0);
            this.local = 50;
            return resumption;
          },
        }),
      ),
    ),
    expected: "0 then 50, left at 51",
  },
  {
    title: "each control clause keeps its own local while later ones run",
    rules: [5],
    run: resultOf(
      askTwice().handle(
        handler(Ask)
          .local(() => 0)
          .return((sum: number) => [sum])
          .control({
            *ask(k) {
              this.local += 10;
              return [...(yield* k(this.local)), this.local];
            },
          }),
      ),
    ),
    expected: [30, 20, 10],
  },
  {
    title: "each resumption by a multi clause starts from that clause's local",
    rules: [5, 12],
    run: resultOf(
      countAround().handle(
        counting.multi({
          *ask(k) {
            const texts = [yield* k(0), yield* k(0)];
            this.local = 50;
            return [...texts, yield* k(0)].join("; ");
          },
        }),
      ),
    ),
    expected: "0 then 1, left at 2; 0 then 1, left at 2; 0 then 50, left at 51",
  },
  ...Object.entries(rolls).flatMap(([spelling, roll]): Case[] => [
    {
      title: `a local inside k starts from its value at capture, with ${spelling}`,
      rules: [5, 13, 15],
      run: resultOf(roll.handle(state(0)).handle(everyOutcome<number>())),
      expected: [11, 21],
    },
    {
      title: `a local outside k is shared by its resumptions, with ${spelling}`,
      rules: [5, 13, 15],
      run: resultOf(roll.handle(everyOutcome<number>()).handle(state(0))),
      expected: [11, 31],
    },
  ]),
  {
    title: "a detached continuation takes its locals to another run",
    rules: [5, 7],
    run: ({ run }) => {
      const parking = new Parking();
      run(add(1).flatMap(Pause.pause).flatMap(add).handle(state(10)).handle(parking.once));
      return run(parking.k(100).handle(state(0)));
    },
    expected: 111,
  },
  {
    title: "cleanup of a discarded k has the local as the clause left it",
    rules: [5, 11],
    run: traceOf((trace) =>
      tryFinally(Ask.ask(), Counter.next().map(trace)).handle(
        counting.control({
          ask() {
            this.local = 50;
            return "dropped";
          },
        }),
      ),
    ),
    expected: [50, returned("dropped")],
  },
  {
    title: "an error from init is thrown where the handler was to be installed",
    rules: [5, 9],
    run: traceOf((trace) => {
      const broken = handler(Fail, Ask)
        .local((): number => {
          throw "no local";
        })
        .abort({ fail: () => 0, ask: () => 0 });
      return caught(trace.sync("body").handle(broken))
        .flatMap((error) => Ask.ask().map((n) => [error, n]))
        .handle(answer(1));
    }),
    expected: [returned(["caught no local", 1])],
  },
];
