import {
  type Backend,
  type Computation,
  effect,
  ensure,
  fx,
  handler,
  mask,
  op,
  pure,
  sync,
  wait,
} from "@reprise/core";
import { runPasses, VARIETY_STEPS as STEPS, sampleValue } from "./variety.js";

function state(pass: number): Computation<number> {
  const Store = effect(`Store${pass}`, {
    load: op<() => unknown>(),
    swap: op<(value: unknown) => unknown>(),
  });
  const store = handler(Store)
    .local(() => sampleValue(pass))
    .tail({
      load() {
        return this.local;
      },
    })
    .control({
      swap(k, value) {
        const old = this.local;
        this.local = value;
        return k(old);
      },
    });
  return fx(function* () {
    let count = 0;
    for (let step = 0; step < STEPS; step++) {
      if ((yield* Store.load()) === (yield* Store.swap(sampleValue(step)))) count++;
    }
    return count;
  })().handle(store);
}

function configuration(pass: number): Computation<number> {
  const Config = effect(`Config${pass}`, { lookUp: op<(key: string, or: number) => number>() });
  const outer = handler(Config).tail({ lookUp: (key, or) => (key === "one" ? 1 : or) });
  const inner = handler(Config).tail({
    *lookUp(key, or) {
      return 2 * (yield* Config.lookUp(key, or));
    },
  });
  return fx(function* () {
    let count = 0;
    while (count < STEPS) {
      count += (yield* Config.lookUp("one", 0)) - (yield* mask(Config, Config.lookUp("two", 1)));
    }
    return count;
  })()
    .handle(inner)
    .handle(outer);
}

function logging(pass: number): Computation<number> {
  const Log = effect(`Log${pass}`, { write: op<(a: string, b: number, c: unknown) => void>() });
  const countEntries = handler(Log)
    .return(() => 0)
    .control({ write: (k) => k().map((entries) => entries + 1) });
  return fx(function* () {
    for (let step = 0; step < STEPS; step++) yield* Log.write("info", step, sampleValue(step));
  })().handle(countEntries);
}

function failure(pass: number): Computation<number> {
  const Fail = effect(`Fail${pass}`, { raise: op<(why: unknown) => never>() });
  const Retry = effect(`Retry${pass}`, { attempt: op<() => number>() });
  const recover = handler(Fail, Retry)
    .return((n: number) => n)
    .abort({ raise: () => 1 })
    .multi({
      *attempt(k) {
        return (yield* k(0)) + (yield* k(1));
      },
    });
  const risky = fx(function* () {
    return (yield* Retry.attempt()) === 0 ? 0 : yield* Fail.raise(sampleValue(pass));
  });
  return fx(function* () {
    let count = 0;
    while (count < STEPS) count += yield* risky().handle(recover);
    return count;
  })();
}

function exceptions(pass: number): Computation<number> {
  const Disk = effect(`Disk${pass}`, { open: op<(path: string) => string>() });
  const error = new Error("missing");
  return fx(function* () {
    let count = 0;
    for (let step = 0; step < STEPS; step++) {
      try {
        yield* Disk.open(`file${step}`);
      } catch {
        count++;
      }
    }
    return count;
  })().handle(handler(Disk).control({ open: (k) => k.throw(error) }));
}

const cleanup = fx(function* (pass: number) {
  let count = 0;
  const release = sync(() => count++);
  for (let step = 0; step < STEPS; step++) yield* ensure(pure(sampleValue(pass)), release);
  return count;
});

function combinators(pass: number): Computation<number> {
  const Tick = effect(`Tick${pass}`, { tick: op<() => number>() });
  const once = handler(Tick)
    .shallow()
    .control({ tick: (k) => k(2) });
  let chain: Computation<number> = pure(0);
  for (let step = 0; step < STEPS; step++) {
    chain = chain
      .flatMap((count) =>
        Tick.tick()
          .map((two) => count + two)
          .handle(once),
      )
      .map((count) => count - 1);
  }
  return chain;
}

const waiting = fx(function* () {
  let count = 0;
  while (count < STEPS) count += yield* wait(() => Promise.resolve(1));
  return count;
});

export function backendVariety(backend: Backend): Promise<void> {
  const programs = [state, configuration, logging, failure, exceptions, cleanup, combinators];
  return runPasses(async (pass) => [
    ...programs.map((program) => backend.run(program(pass))),
    await backend.runAsync(waiting()),
  ]);
}
