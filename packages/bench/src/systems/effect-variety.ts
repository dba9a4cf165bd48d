import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import * as Ref from "effect/Ref";
import { runPasses, VARIETY_STEPS as STEPS, sampleValue } from "./variety.js";

const state = Effect.fnUntraced(function* (pass: number) {
  const store = yield* Ref.make(sampleValue(pass));
  let count = 0;
  for (let step = 0; step < STEPS; step++) {
    if ((yield* Ref.get(store)) === (yield* Ref.getAndSet(store, sampleValue(step)))) count++;
  }
  return count;
});

function configuration(pass: number): Effect.Effect<number> {
  const Config = Context.Service<{ one: number }>(`Config${pass}`);
  const read = Config.useSync(({ one }) => one);
  const doubled = Effect.updateService(read, Config, ({ one }) => ({ one: 2 * one }));
  return Effect.gen(function* () {
    let count = 0;
    while (count < STEPS) count += (yield* doubled) - (yield* read);
    return count;
  }).pipe(Effect.provideService(Config, { one: 1 }));
}

const logging = Effect.fnUntraced(function* (pass: number) {
  const entries = yield* Ref.make<unknown[]>([]);
  for (let step = 0; step < STEPS; step++) {
    yield* Ref.update(entries, (earlier) => [...earlier, sampleValue(pass + step)]);
  }
  return (yield* Ref.get(entries)).length;
});

const failure = Effect.fnUntraced(function* (pass: number) {
  const risky = Effect.gen(function* () {
    return yield* Effect.fail(sampleValue(pass));
  });
  let count = 0;
  while (count < STEPS) count += yield* Effect.orElseSucceed(risky, () => 1);
  return count;
});

const exceptions = Effect.fnUntraced(function* () {
  const error = new Error("missing");
  const open = Effect.sync(() => {
    throw error;
  });
  let count = 0;
  while (count < STEPS) count += yield* Effect.catchDefect(open, () => Effect.succeed(1));
  return count;
});

const cleanup = Effect.fnUntraced(function* (pass: number) {
  let count = 0;
  const release = Effect.sync(() => count++);
  while (count < STEPS) yield* Effect.ensuring(Effect.succeed(sampleValue(pass)), release);
  return count;
});

function combinators(): Effect.Effect<number> {
  let chain: Effect.Effect<number> = Effect.succeed(0);
  for (let step = 0; step < STEPS; step++) {
    chain = chain.pipe(
      Effect.flatMap((count) => Effect.sync(() => count + 2)),
      Effect.map((count) => count - 1),
    );
  }
  return chain;
}

const waiting = Effect.gen(function* () {
  let count = 0;
  while (count < STEPS) count += yield* Effect.promise(() => Promise.resolve(1));
  return count;
});

export function effectVariety(): Promise<void> {
  const programs = [state, configuration, logging, failure, exceptions, cleanup, combinators];
  return runPasses(async (pass) => [
    ...programs.map((program) => Effect.runSync(program(pass))),
    await Effect.runPromise(waiting),
  ]);
}
