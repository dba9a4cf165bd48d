import { type Computation, fx, handle, handler, sync } from "@reprise/core";
import type { Case } from "../case.js";
import { resultOf, returned, traceOf } from "../observe.js";
import { Amb, Ask, add, everyOutcome, state } from "../vocabulary.js";

const oneAndTwo = <A>() =>
  handler(Ask)
    .return((a: A) => [a])
    .multi({
      *ask(k) {
        return [...(yield* k(1)), ...(yield* k(2))];
      },
    });

const pairs: Record<string, Computation<string, typeof Amb | typeof Ask>> = {
  fx: fx(function* () {
    return `${yield* Amb.flip()} ${yield* Ask.ask()}`;
  })(),
  flatMap: Amb.flip().flatMap((heads) => Ask.ask().map((n) => `${heads} ${n}`)),
};

export const nestedMulti: Case[] = [
  ...Object.entries(pairs).flatMap(([spelling, pair]): Case[] => [
    {
      title: `an inner multi handler chooses again in each copy of an outer one, with ${spelling}`,
      rules: [12, 13, 15],
      run: resultOf(pair.handle(oneAndTwo<string>()).handle(everyOutcome<string[]>())),
      expected: [
        ["true 1", "true 2"],
        ["false 1", "false 2"],
      ],
    },
    {
      title: `an outer multi handler copies an inner multi clause that is halfway, with ${spelling}`,
      rules: [12, 13, 15],
      run: resultOf(pair.handle(everyOutcome<string>()).handle(oneAndTwo<string[]>())),
      expected: [
        ["true 1", "false 1"],
        ["true 1", "false 2"],
        ["true 2", "false 1"],
        ["true 2", "false 2"],
      ],
    },
  ]),
  {
    title: "sync is called once in each branch, however many multi handlers replay it",
    rules: [12],
    run: resultOf(() => {
      let ticket = 0;
      const draw = sync(() => ++ticket);
      return handle(function* () {
        const start = yield* draw;
        yield* Amb.flip();
        const middle = yield* draw;
        return `${start}.${middle}.${yield* Ask.ask()}`;
      }, everyOutcome<string>()).handle(oneAndTwo<string[]>());
    }),
    expected: [
      ["1.2.1", "1.3.1"],
      ["1.2.1", "1.3.2"],
      ["1.2.2", "1.4.1"],
      ["1.2.2", "1.4.2"],
    ],
  },
  {
    title: "a state between two multi handlers is shared by the inner copies, not by the outer",
    rules: [12, 13, 5],
    run: resultOf(
      fx(function* () {
        yield* add(100);
        const n = yield* Ask.ask();
        yield* Amb.flip();
        return yield* add(n);
      })()
        .handle(everyOutcome<number>())
        .handle(state(0))
        .handle(oneAndTwo<number[]>()),
    ),
    expected: [
      [101, 102],
      [102, 104],
    ],
  },
  {
    title: "a search that finished before the choice is replayed without its outside effects",
    rules: [12],
    run: traceOf((trace) =>
      handle(function* () {
        const found = yield* handle(function* () {
          yield* trace.sync("search");
          const n = yield* Ask.ask();
          yield* trace.sync(n);
          return n;
        }, oneAndTwo<number>());
        return `${found} ${yield* Amb.flip()}`;
      }, everyOutcome<string>()),
    ),
    expected: ["search", 1, 2, returned(["1,2 true", "1,2 false"])],
  },
  {
    title: "a multi clause can itself choose, from a handler outside",
    rules: [12, 2],
    run: resultOf(
      pairs.fx
        .handle(handler(Amb).tail({ flip: () => true }))
        .handle(
          handler(Ask)
            .return((text: string) => text)
            .multi({
              *ask(k) {
                const first = yield* k(1);
                return `${first}, ${yield* k((yield* Amb.flip()) ? 2 : 3)}`;
              },
            }),
        )
        .handle(everyOutcome<string>()),
    ),
    expected: ["true 1, true 2", "true 1, true 3"],
  },
  {
    title: "an outer tail clause that chooses copies the inner multi handler with its record",
    rules: [12, 2],
    run: resultOf(
      fx(function* () {
        return `${yield* Ask.ask()} ${yield* Amb.flip()}`;
      })()
        .handle(everyOutcome<string>())
        .handle(handler(Ask).tail({ ask: () => Amb.flip().map(Number) }))
        .handle(everyOutcome<string[]>()),
    ),
    expected: [
      ["1 true", "1 false"],
      ["0 true", "0 false"],
    ],
  },
];
