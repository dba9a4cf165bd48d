import {
  type Async,
  type Backend,
  type Computation,
  type Effect,
  effect,
  ensure,
  fx,
  handle,
  handler,
  mask,
  type Outer,
  op,
  type Program,
  pure,
  sync,
  toComputation,
  wait,
} from "@reprise/core";
import { describe, expectTypeOf, it } from "vitest";

declare const backend: Backend;
const { run, runAsync } = backend;

const State = effect("State", { get: op<() => number>(), put: op<(n: number) => void>() });
const Amb = effect("Amb", { flip: op<() => boolean>() });
type State = typeof State;
type Amb = typeof Amb;

const state = handler(State).tail({ get: () => 1, put() {} });
const heads = handler(Amb).tail({ flip: () => true });

const roll = fx(function* (step: number) {
  if (yield* Amb.flip()) yield* State.put((yield* State.get()) + step);
  return yield* State.get();
});

describe("fx", () => {
  it("infers the parameters, the result and the effects", () => {
    expectTypeOf(roll).parameters.toEqualTypeOf<[step: number]>();
    expectTypeOf(roll(1)).toEqualTypeOf<Computation<number, State | Amb>>();
  });

  it("has no effects if it performs none", () => {
    const one = fx(function* () {
      return "one";
    });
    expectTypeOf(one()).toEqualTypeOf<Computation<string, never>>();
  });

  it("keeps a parameter with a default optional", () => {
    const scale = fx(function* (n: number, by: number = 2) {
      return n * by;
    });
    expectTypeOf(scale).parameters.toEqualTypeOf<[n: number, by?: number]>();
  });

  it("keeps this", () => {
    const size = fx(function* (this: { size: number }) {
      return this.size;
    });
    const sized = { size: 1, method: size };
    expectTypeOf(sized.method()).toEqualTypeOf<Computation<number>>();
    // @ts-expect-error this has no size
    ({ method: size }).method();
  });

  it("keeps type parameters, for effects too", () => {
    const twice = fx(function* <A, E>(work: Computation<A, E>) {
      yield* Amb.flip();
      return [yield* work, yield* work];
    });
    expectTypeOf(twice(State.get())).toEqualTypeOf<Computation<number[], State | Amb>>();
  });

  it("can be annotated with an effect parameter that has no constraint", () => {
    const again = <A, E>(work: Computation<A, E>): Computation<A, E | Amb> =>
      fx(function* () {
        yield* Amb.flip();
        return yield* work;
      })();
    expectTypeOf(again(pure(1))).toEqualTypeOf<Computation<number, Amb>>();
  });

  it("refuses yield for yield*, a yielded value and an async generator", () => {
    // @ts-expect-error the star is missing
    fx(function* () {
      yield State.get();
    });
    // @ts-expect-error a number is no effect
    fx(function* () {
      yield 5;
    });
    // @ts-expect-error it is async
    fx(async function* () {});
  });
});

describe("computations", () => {
  it("unite effects through map, flatMap and ensure", () => {
    expectTypeOf(State.get().map(String)).toEqualTypeOf<Computation<string, State>>();
    expectTypeOf(State.get().flatMap(Amb.flip)).toEqualTypeOf<Computation<boolean, State | Amb>>();
    expectTypeOf(ensure(Amb.flip(), () => State.put(1))).toEqualTypeOf<
      Computation<boolean, State | Amb>
    >();
    expectTypeOf(ensure(pure(1), sync(Date.now))).toEqualTypeOf<Computation<number>>();
  });

  it("are inferred from every form of program", () => {
    const same = <A, E>(program: Program<A, E>) => toComputation(program);
    function* body() {
      return (yield* Amb.flip()) ? yield* State.get() : 0;
    }
    type Expected = Computation<number, State | Amb>;
    expectTypeOf(same(body)).toEqualTypeOf<Expected>();
    expectTypeOf(same(body())).toEqualTypeOf<Expected>();
    expectTypeOf(same(roll(1))).toEqualTypeOf<Expected>();
    expectTypeOf(same(() => roll(1))).toEqualTypeOf<Expected>();
    const inline = handle(function* () {
      return (yield* Amb.flip()) ? yield* State.get() : 0;
    }, state);
    expectTypeOf(inline).toEqualTypeOf<Computation<number, Amb>>();
  });
});

describe("run and runAsync", () => {
  it("take a program once every effect is handled", () => {
    expectTypeOf(run(roll(1).handle(state).handle(heads))).toEqualTypeOf<number>();
    // @ts-expect-error Amb is not handled
    run(roll(1).handle(state));
    // @ts-expect-error State is not handled
    run(function* () {
      yield* State.get();
    });
  });

  it("differ in Async alone", () => {
    const waiting = wait(async (signal) => signal.aborted);
    expectTypeOf(waiting).toEqualTypeOf<Computation<boolean, Async>>();
    expectTypeOf(runAsync(waiting)).toEqualTypeOf<Promise<boolean>>();
    // @ts-expect-error Async is not handled
    run(waiting);
    // @ts-expect-error Amb is not handled
    runAsync(waiting.flatMap(Amb.flip));
  });
});

describe("mask", () => {
  it("needs one more handler for each mask", () => {
    const masked = mask(State, roll(1)).handle(heads);
    expectTypeOf(masked).toEqualTypeOf<Computation<number, Outer<State>>>();
    expectTypeOf(masked.handle(state)).toEqualTypeOf<Computation<number, State>>();
    expectTypeOf(run(masked.handle(state).handle(state))).toEqualTypeOf<number>();
    const twice = mask(State, masked).handle(state).handle(state);
    expectTypeOf(twice).toEqualTypeOf<Computation<number, State>>();
  });
});

describe("effects", () => {
  const cell = <S>() => effect("Cell", { read: op<() => S>(), write: op<(value: S) => void>() });

  it("from one generic factory are told apart by their signatures", () => {
    const [Narrow, Wide] = [cell<number>(), cell<number | string>()];
    const wide = handler(Wide).tail({ read: () => 1, write() {} });
    expectTypeOf(Narrow.read().flatMap(Wide.write).handle(wide)).toEqualTypeOf<
      Computation<void, typeof Narrow>
    >();
  });

  it("can be used where their signatures are still generic", () => {
    const copy = <S>(Cell: Effect<"Cell", { read: () => S; write: (value: S) => void }>) =>
      Cell.read().flatMap((value) => Cell.write(value).map(() => value));
    const Text = cell<string>();
    expectTypeOf(copy(Text)).toEqualTypeOf<Computation<string, typeof Text>>();
  });

  it("take any key", () => {
    const Odd = effect("Odd", { name: op<() => 1>(), return: op<() => 2>(), map: op<() => 3>() });
    const odd = handler(Odd).tail({ name: () => 1, return: () => 2, map: () => 3 });
    expectTypeOf(run(Odd.name().handle(odd))).toEqualTypeOf<1>();
  });
});

describe("generic operations", () => {
  interface Key<T> {
    readonly name: string;
    readonly fallback: T;
  }
  const Any = effect("Any", {
    pick: op<<T>(options: readonly T[]) => T>(),
    find: op<<T>(key: Key<T>) => T | undefined>(),
    time: op<<T>(label: string, work: (signal: AbortSignal) => T) => { value: T; ms: number }>(),
    show: op<(value: unknown) => unknown>(),
  });
  type Any = typeof Any;

  it("need no cast where they are called", () => {
    expectTypeOf(Any.pick([1, 2])).toEqualTypeOf<Computation<number, Any>>();
    expectTypeOf(Any.find({ name: "port", fallback: 80 })).toEqualTypeOf<
      Computation<number | undefined, Any>
    >();
    expectTypeOf(Any.time("now", (signal) => signal.aborted)).toEqualTypeOf<
      Computation<{ value: boolean; ms: number }, Any>
    >();
  });

  it("are not mistaken for operations on unknown", () => {
    expectTypeOf(Any.show(1)).toEqualTypeOf<Computation<unknown, Any>>();
  });

  it("have clauses that work for every type argument", () => {
    handler(Any).tail({ pick: (options) => options[0], find: (key) => key.fallback });
    // @ts-expect-error the caller may not have asked for a number
    handler(Any).tail({ pick: () => 1 });
  });
});
