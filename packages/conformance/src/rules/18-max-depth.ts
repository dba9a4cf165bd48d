import { type Computation, ensure, fx, handle, handler, pure, wait } from "@reprise/core";
import type { Case } from "../case.js";
import { returned, threw, thrown, traceOf } from "../observe.js";
import { Ask, answer, caught, Fail, guarded, numeric, orReason } from "../vocabulary.js";
import { descend } from "./18-scale.js";

const tooDeep = threw("RangeError", /maxDepth/);
const shallowStack = { maxDepth: 1000 };

type Nest = (depth: number) => Computation<number, typeof Ask>;

/** A nesting that puts `layer` around itself. It ends, so a backend with no limit does not hang. */
function nesting(layer: (inner: () => ReturnType<Nest>) => ReturnType<Nest>): Nest {
  const nest: Nest = (depth) => (depth === 0 ? pure(0) : layer(() => nest(depth - 1)));
  return nest;
}

const asks = fx(function* (count: number) {
  for (let i = 0; i < count; i++) yield* Ask.ask();
  return 0;
});

const shallowly = (body: Computation<number, typeof Ask>): Computation<number> =>
  body.handle(
    handler(Ask)
      .shallow()
      .return((n: number) => n)
      .control({ ask: (k) => shallowly(k(1).map((n) => n + 1)) }),
  );

const pendingMaps = nesting((inner) => pure(0).flatMap(inner).map(Number));

const runaways: Record<string, Nest> = {
  calls: (depth) => descend(depth, pure(0)),
  "pending maps": pendingMaps,
  handlers: nesting((inner) => handle(inner, answer(1))),
  ensures: nesting((inner) => ensure(inner, pure(0))),
  "tail clauses": nesting((inner) => Ask.ask().handle(numeric.tail({ ask: inner }))),
  "resumptions that are not last": (depth) =>
    asks(depth).handle(numeric.control({ ask: (k) => k(1).map((n) => n + 1) })),
  "shallow resumptions that are not last": (depth) => shallowly(asks(depth)),
  "calls that are captured at every step": nesting(
    fx(function* (inner) {
      return (yield* Ask.ask()) + (yield* inner());
    }),
  ),
};

export const maxDepth: Case[] = [
  ...Object.entries(runaways).map(
    ([what, runaway]): Case => ({
      title: `runaway nesting of ${what} is a RangeError at maxDepth`,
      rules: [18],
      run: traceOf(() => runaway(5000).handle(numeric.control({ ask: (k) => k(1) })), shallowStack),
      expected: [tooDeep],
    }),
  ),
  {
    title: "runaway recursion is a RangeError at two million frames by default",
    rules: [18],
    scale: "large",
    run: traceOf(() => pendingMaps(2_000_100).handle(answer(1))),
    expected: [threw("RangeError", /maxDepth/, /2,?000,?000/)],
  },
  {
    title: "a program a little under maxDepth runs, and one a little over does not",
    rules: [18],
    run: ({ run }) =>
      [980, 1020].map((depth) => run(caught(descend(depth, pure(0))), shallowStack)),
    expected: [980, "caught RangeError"],
  },
  {
    title: "maxDepth counts the frames on both sides of a handler together",
    rules: [18],
    run: traceOf(() => descend(600, descend(600, pure(0)).handle(answer(1))), shallowStack),
    expected: [tooDeep],
  },
  {
    title: "the RangeError runs finally blocks and can be caught, and the depth is free again",
    rules: [18, 9],
    run: traceOf(
      (trace) =>
        caught(guarded(trace, "finally", descend(5000, pure(0))))
          .map(trace)
          .flatMap(() => descend(900, pure(0))),
      shallowStack,
    ),
    expected: ["finally", "caught RangeError", returned(900)],
  },
  {
    title: "no cleanup of ensure is skipped when maxDepth is reached",
    rules: [18, 10],
    run: ({ run }) => {
      let open = 0;
      const nest = (): Computation<void> =>
        ensure(
          () => {
            open++;
            return open < 5000 ? nest() : pure(undefined);
          },
          () => pure(open--),
        );
      return [run(caught(nest()), shallowStack), open > 0];
    },
    expected: ["caught RangeError", false],
  },
  {
    title: "frames that were unwound or discarded no longer count",
    rules: [18, 10],
    run: traceOf(
      () =>
        fx(function* () {
          const deep = descend(500, Fail.fail("deep"));
          for (let i = 0; i < 10; i++) {
            yield* deep.handle(orReason);
            yield* deep.handle(
              handler(Fail)
                .return((n: number) => n)
                .control({ fail: () => 0 }),
            );
          }
          return "done";
        }),
      shallowStack,
    ),
    expected: [returned("done")],
  },
  {
    title: "runAsync takes maxDepth too",
    rules: [18, 16],
    run: ({ runAsync }) =>
      runAsync(
        wait(async () => 0).flatMap(() => descend(2000, pure(0))),
        shallowStack,
      ).catch(thrown),
    expected: tooDeep,
  },
];
