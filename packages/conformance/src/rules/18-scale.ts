// Nothing here is timed. At these sizes quadratic work takes hours, and native recursion overflows.
import {
  Async,
  type Computation,
  ensure,
  fx,
  type Handler,
  handler,
  pure,
  sync,
  wait,
} from "@reprise/core";
import type { Case } from "../case.js";
import {
  Amb,
  Ask,
  add,
  answer,
  caught,
  everyOutcome,
  Fail,
  numeric,
  orReason,
  Parking,
  Pause,
  raise,
  State,
  state,
} from "../vocabulary.js";

function large(title: string, build: () => Computation<unknown>, expected: unknown): Case {
  return { title, rules: [18], scale: "large", run: ({ run }) => run(build()), expected };
}

function inConstantSpace(
  title: string,
  build: () => Computation<unknown>,
  expected: unknown,
): Case {
  return { ...large(`${title} in constant space`, build, expected), scale: "constant-space" };
}

/** Runs `bottom` under `depth` calls, each of which adds one to its result. */
export const descend: <E>(depth: number, bottom: Computation<number, E>) => Computation<number, E> =
  fx(function* <E>(depth: number, bottom: Computation<number, E>) {
    return depth === 0 ? yield* bottom : 1 + (yield* descend(depth - 1, bottom));
  });

/** Runs `step` again and again, and adds up its results. */
const repeat = fx(function* <E>(count: number, step: Computation<number, E>) {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += yield* step;
  return sum;
});

function wrap<C>(times: number, core: C, layer: (inner: C) => C): C {
  let wrapped = core;
  for (let i = 0; i < times; i++) wrapped = layer(wrapped);
  return wrapped;
}

type Asking = Computation<number, typeof Ask>;

const under = (
  count: number,
  h: Handler<typeof Ask, number, number, typeof Ask>,
): Computation<number> =>
  wrap<Asking>(count, Ask.ask(), (inner) => inner.handle(h)).handle(answer(0));

const askPlusOne = Ask.ask().map((n) => n + 1);
const counter = handler(Amb)
  .return((n: number) => n + 1)
  .tail({ flip: () => true });
const resumeWithOne = numeric.control({ ask: (k) => k(1) });

function finallyBlocks(
  depth: number,
  bottom: Computation<void, typeof Fail>,
): Computation<unknown> {
  let unwound = 0;
  const nest: (n: number) => Computation<void, typeof Fail> = fx(function* (n: number) {
    try {
      yield* n === 1 ? bottom : nest(n - 1);
    } finally {
      unwound++;
    }
  });
  return caught(nest(depth).handle(orReason)).map((ending) => [ending, unwound]);
}

export const scale: Case[] = [
  large("a million nested calls", () => descend(1_000_000, Ask.ask()).handle(answer(0)), 1_000_000),
  large(
    "a million left-nested flatMaps",
    () => wrap<Computation<number>>(1_000_000, pure(0), (c) => c.flatMap((n) => pure(n + 1))),
    1_000_000,
  ),
  large(
    "300,000 left-nested flatMaps that each capture",
    () =>
      wrap<Asking>(300_000, pure(0), (c) => c.flatMap((n) => Ask.ask().map((m) => n + m))).handle(
        resumeWithOne,
      ),
    300_000,
  ),
  large(
    "an operation that passes 100,000 nested handlers, to a tail clause and to a control clause",
    () =>
      wrap<Computation<number, typeof Ask | typeof Pause>>(
        100_000,
        Pause.pause().flatMap(Ask.ask),
        (c) => c.handle(counter),
      )
        .handle(resumeWithOne)
        .handle(handler(Pause).tail({ pause: () => 0 })),
    100_001,
  ),
  large(
    "100,000 nested handlers that each forward by a tail clause",
    () => under(100_000, numeric.tail({ ask: () => askPlusOne })),
    100_000,
  ),
  large(
    "100,000 nested handlers that each forward by a control clause",
    () => under(100_000, numeric.control({ ask: (k) => askPlusOne.flatMap(k) })),
    100_000,
  ),
  large(
    "100,000 nested handlers that are each used by the body that installs the next",
    () => {
      const level = (n: number): Computation<number, typeof State> =>
        n === 0 ? State.get() : add(1).flatMap((next) => level(n - 1).handle(state(next)));
      return level(100_000).handle(state(0));
    },
    100_000,
  ),
  large(
    "300,000 resumptions that are not last",
    () =>
      repeat(300_000, Ask.ask()).handle(numeric.control({ ask: (k) => k(1).map((n) => n + 1) })),
    600_000,
  ),
  large(
    "100,000 resumptions in the middle of a generator clause",
    () =>
      repeat(100_000, Ask.ask()).handle(
        numeric.control({
          *ask(k) {
            return 1 + (yield* k(1));
          },
        }),
      ),
    200_000,
  ),
  large(
    "200,000 shallow resumptions that are not last, each captured by the next",
    () => {
      const again = (body: Asking): Computation<number> =>
        body.handle(
          handler(Ask)
            .shallow()
            .return((n: number) => n)
            .control({ ask: (k) => again(k(1).map((n) => n + 1)) }),
        );
      return again(repeat(200_000, Ask.ask()));
    },
    400_000,
  ),
  large(
    "200,000 tail operations under 200,000 calls",
    () => descend(200_000, repeat(200_000, Ask.ask())).handle(answer(1)),
    400_000,
  ),
  large(
    "200,000 captures under 200,000 calls",
    () => descend(200_000, repeat(200_000, Ask.ask())).handle(resumeWithOne),
    400_000,
  ),
  large(
    "200,000 single resumptions by a multi clause under 200,000 calls",
    () => descend(200_000, repeat(200_000, Ask.ask())).handle(numeric.multi({ ask: (k) => k(1) })),
    400_000,
  ),
  large(
    "200,000 readings of k.inCleanup under 200,000 calls",
    () =>
      descend(200_000, repeat(200_000, Ask.ask())).handle(
        numeric.control({ ask: (k) => k(k.inCleanup ? 0 : 1) }),
      ),
    400_000,
  ),
  large(
    "100,000 waits of a tail clause, served inside its handler and under 100,000 calls",
    () => {
      const refusing = handler(Async).control({ wait: (k) => k.throw("refused") });
      const waiting = handler(Ask).tail({ ask: () => caught(wait(async () => 0)).map(() => 1) });
      return descend(100_000, repeat(100_000, Ask.ask()).handle(refusing))
        .handle(waiting)
        .handle(refusing);
    },
    200_000,
  ),
  large(
    "a replay of 100,000 calls and 100,000 operations",
    () =>
      descend(
        100_000,
        repeat(100_000, Ask.ask()).flatMap((n) => Amb.flip().map((heads) => n + Number(heads))),
      )
        .handle(everyOutcome<number>())
        .handle(answer(1)),
    [200_001, 200_000],
  ),
  large(
    "an abort through 200,000 finally blocks",
    () => finallyBlocks(200_000, Fail.fail("deep")),
    ["failed: deep", 200_000],
  ),
  large("an error through 200,000 finally blocks", () => finallyBlocks(200_000, raise("deep")), [
    "caught deep",
    200_000,
  ]),
  large(
    "an abort through 100,000 ensures whose cleanups each capture",
    () =>
      wrap<Computation<unknown, typeof Fail | typeof Ask | typeof State>>(
        100_000,
        Fail.fail("deep"),
        (c) => ensure(c, Ask.ask().flatMap(add)),
      )
        .handle(orReason)
        .flatMap(State.get)
        .handle(resumeWithOne)
        .handle(state(0)),
    100_000,
  ),
  large(
    "an abort through 100,000 clauses whose continuations are unused",
    () => {
      let unwound = 0;
      const forwarding = numeric.control({ ask: (k) => Ask.ask().flatMap(k) });
      const count = sync(() => unwound++);
      return wrap<Asking>(100_000, Ask.ask(), (c) => ensure(c, count).handle(forwarding)).handle(
        numeric.abort({ ask: () => unwound }),
      );
    },
    100_000,
  ),
  inConstantSpace(
    "three million tail operations",
    () => repeat(1_000_000, add(0)).handle(state(1)),
    1_000_000,
  ),
  inConstantSpace(
    "a loop of three million flatMaps",
    () => {
      const loop = (n: number): Asking =>
        n === 0 ? Ask.ask() : Ask.ask().flatMap((step) => loop(n - step));
      return loop(3_000_000).handle(answer(1));
    },
    1,
  ),
  inConstantSpace(
    "half a million handlers installed and aborted",
    () => repeat(500_000, ensure(Ask.ask(), pure(0)).handle(numeric.abort({ ask: () => 1 }))),
    500_000,
  ),
  inConstantSpace(
    "a million resumptions of detached continuations",
    () => {
      const parking = new Parking();
      return fx(function* () {
        let result = yield* repeat(1_000_000, Pause.pause()).handle(parking.once);
        while (result === "parked") result = yield* parking.k(1);
        return result;
      })();
    },
    1_000_000,
  ),
];
