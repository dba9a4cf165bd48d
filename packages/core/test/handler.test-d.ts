import {
  Async,
  type Computation,
  type Continuation,
  type Effect,
  effect,
  type Handler,
  handle,
  handler,
  type OpenHandler,
  op,
  pure,
  type Result,
  type Resumption,
  type WrappingHandler,
  wait,
} from "@reprise/core";
import { describe, expectTypeOf, it } from "vitest";

const State = effect("State", { get: op<() => number>(), put: op<(n: number) => void>() });
const Amb = effect("Amb", { flip: op<() => boolean>() });
const Log = effect("Log", { log: op<(line: string) => void>() });
const Fail = effect("Fail", { fail: op<(reason: string) => never>() });
type State = typeof State;
type Amb = typeof Amb;
type Log = typeof Log;

const state = (start: number) =>
  handler(State)
    .local(() => start)
    .tail({
      get() {
        return this.local;
      },
      put(n) {
        this.local = n;
      },
    });

const everyOutcome = <A>() =>
  handler(Amb)
    .return((a: A) => [a])
    .multi({
      *flip(k) {
        return [...(yield* k(true)), ...(yield* k(false))];
      },
    });

const both = Amb.flip().flatMap(State.get);

describe("answers", () => {
  it("are the body's result where there is no return clause", () => {
    expectTypeOf(both.handle(state(1))).toEqualTypeOf<Computation<number, Amb>>();
    expectTypeOf(Amb.flip().handle(state(1))).toEqualTypeOf<Computation<boolean, Amb>>();
  });

  it("come from the return clause, in either order of handlers", () => {
    expectTypeOf(both.handle(state(1)).handle(everyOutcome())).toEqualTypeOf<
      Computation<number[]>
    >();
    expectTypeOf(both.handle(everyOutcome()).handle(state(1))).toEqualTypeOf<
      Computation<number[]>
    >();
    expectTypeOf(handle(both, everyOutcome())).toEqualTypeOf<Computation<number[], State>>();
  });

  it("fit an inline generator function", () => {
    const inline = handle(function* () {
      return yield* both;
    }, everyOutcome<number>());
    expectTypeOf(inline).toEqualTypeOf<Computation<number[], State>>();
  });

  it("follow the body if the return clause's parameter has no type", () => {
    const logged = handler(Log)
      .local((): string[] => [])
      .return(function (value) {
        return { value, lines: this.local };
      })
      .tail({
        log(line) {
          this.local.push(line);
        },
      });
    expectTypeOf(pure(1).handle(logged)).toEqualTypeOf<
      Computation<{ value: number; lines: string[] }>
    >();
  });

  it("refuse a body that the return clause does not take", () => {
    // @ts-expect-error the body gives a number
    both.handle(everyOutcome<string>());
    // @ts-expect-error the body gives a number
    handle(both, everyOutcome<string>());
  });

  it("widen with abort clauses, also inside generic code", () => {
    const orElse = <A, E, B>(work: Computation<A, E>, fallback: B) =>
      work.handle(handler(Fail).abort({ fail: () => pure(fallback) }));
    const failing = Fail.fail("no").flatMap(State.get);
    expectTypeOf(orElse(failing, null)).toEqualTypeOf<Computation<number | null, State>>();
  });

  it("are what a returned computation or generator gives", () => {
    const reporting = handler(Fail)
      .return((n: number) => State.put(n).map(() => "ok" as const))
      .abort({
        *fail(reason) {
          yield* Log.log(reason);
          return false;
        },
      });
    expectTypeOf(pure(1).handle(reporting)).toEqualTypeOf<
      Computation<"ok" | boolean, State | Log>
    >();
  });
});

describe("clauses", () => {
  it("add their own effects outside", () => {
    const forwarding = handler(State)
      .tail({ get: () => State.get() })
      .control({
        *put(k, n) {
          yield* Log.log(`${n}`);
          return k();
        },
      });
    expectTypeOf(State.get().handle(forwarding)).toEqualTypeOf<Computation<number, State | Log>>();
  });

  it("can serve several effects, and Async", () => {
    const two = handler(Amb, Async).tail({ flip: () => true, wait: (start) => wait(start) });
    expectTypeOf(both.handle(two)).toEqualTypeOf<Computation<number, State | Async>>();
  });

  it("can serve effects that are still generic", () => {
    const constant = <S>(Ask: Effect<"Ask", { ask: () => S }>, value: S) =>
      handler(Ask, Amb).tail({ ask: () => pure(value), flip: () => true });
    const Ask = effect("Ask", { ask: op<() => string>() });
    expectTypeOf(Ask.ask().handle(constant(Ask, "a"))).toEqualTypeOf<Computation<string>>();
  });

  it("may return anything for an operation with no result", () => {
    const lines: string[] = [];
    const collecting = handler(Log).tail({ log: (line) => lines.push(line) });
    expectTypeOf(Log.log("a").handle(collecting)).toEqualTypeOf<Computation<void>>();
  });

  it("must all be there", () => {
    // @ts-expect-error put is missing
    both.handle(handler(State).tail({ get: () => 1 }));
    // @ts-expect-error put is missing
    handle(both, handler(State).tail({ get: () => 1 }));
  });

  it("must each be for one operation, once", () => {
    // @ts-expect-error there is no such operation
    handler(Amb).tail({ flip: () => true, flop: () => true });
    const served = handler(State).tail({ get: () => 1 });
    // @ts-expect-error get has a clause
    served.abort({ get: () => 1, put: () => 1 });
  });

  it("cannot serve one key of two effects", () => {
    const Other = effect("Other", { get: op<() => string>() });
    // @ts-expect-error both have get
    handler(State, Other);
  });

  it("must give what the operation promises", () => {
    // @ts-expect-error flip gives a boolean
    handler(Amb).tail({ flip: () => 1 });
    // @ts-expect-error flip gives a boolean
    handler(Amb).tail({ flip: () => pure(1) });
    // @ts-expect-error flip gives a boolean
    handler(Amb).control({ flip: (k) => k(1) });
  });
});

describe("stages", () => {
  it("come in order", () => {
    expectTypeOf(handler(Amb).return((n: number) => n)).not.toHaveProperty("local");
    expectTypeOf(handler(State).tail({ get: () => 1 })).not.toHaveProperty("return");
    expectTypeOf(handler(State).control({ get: (k) => k(1) })).not.toHaveProperty("abort");
  });

  it("give a shallow handler no local and no tail clause", () => {
    expectTypeOf(handler(Amb).shallow()).not.toHaveProperty("local");
    const shallow = handler(Amb).shallow();
    // @ts-expect-error it is shallow
    shallow.tail({ flip: () => true });
  });
});

describe("continuations", () => {
  const counting = handler(Amb).return((text: string) => text.length);

  it("evaluate to the answer if deep, and to the body's result if shallow", () => {
    counting.control({
      flip(k) {
        expectTypeOf(k).toExtend<Continuation<boolean, number>>();
        expectTypeOf(k(true)).toEqualTypeOf<Resumption<number>>();
        return k(true);
      },
    });
    handler(Amb)
      .shallow()
      .return((text: string) => text.length)
      .control({
        flip(k) {
          expectTypeOf(k).toExtend<Continuation<boolean, string>>();
          return k(true).map((text) => text.length);
        },
      });
  });

  it("are the only computation that a generator clause may return", () => {
    counting.control({
      *flip(k) {
        return Math.random() < 0.5 ? k(true) : k.discard(0);
      },
    });
    counting.control({
      // @ts-expect-error it would be the answer, and never run
      *flip(k) {
        return k(true).map((n) => n + 1);
      },
    });
  });

  it("carry the effects stated on detach", () => {
    const stating = counting.control({
      *flip(k) {
        return k.detach<Log>()(true);
      },
    });
    expectTypeOf(pure("").handle(stating)).toEqualTypeOf<Computation<number, Log>>();
  });
});

describe("annotations", () => {
  it("fit inferred handlers", () => {
    expectTypeOf(state(1)).toExtend<OpenHandler<State>>();
    expectTypeOf(state(1)).toExtend<Handler<State, string>>();
    expectTypeOf(everyOutcome<number>()).toExtend<Handler<Amb, number, number[]>>();
    expectTypeOf(everyOutcome<number>()).not.toExtend<OpenHandler<Amb>>();
  });

  it("can say that a handler wraps any result", () => {
    const boxing: WrappingHandler<Amb, { boxed: Result }> = handler(Amb)
      .return((boxed) => ({ boxed }))
      .tail({ flip: () => true });
    expectTypeOf(both.handle(boxing)).toEqualTypeOf<Computation<{ boxed: number }, State>>();
  });

  it("let a shallow handler refer to itself", () => {
    const alternate = (side: boolean): OpenHandler<Amb> =>
      handler(Amb)
        .shallow()
        .control({ flip: (k) => k(side).handle(alternate(!side)) });
    expectTypeOf(both.handle(alternate(true))).toEqualTypeOf<Computation<number, State>>();
  });
});
