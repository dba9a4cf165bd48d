import {
  all,
  call,
  createContext,
  ensure,
  lift,
  type Operation,
  run,
  scoped,
  spawn,
  until,
} from "effection";
import { runPasses, VARIETY_STEPS as STEPS, sampleValue } from "./variety.js";

function* state(pass: number): Operation<number> {
  const Store = createContext<{ held: unknown }>(`Store${pass}`);
  let count = 0;
  for (let step = 0; step < STEPS; step++) {
    if ((yield* Store.set({ held: sampleValue(step) })) === (yield* Store.get())) count++;
  }
  return count;
}

function* configuration(pass: number): Operation<number> {
  const Config = createContext(`Config${pass}`, 1);
  let count = 0;
  while (count < STEPS) count += (yield* Config.with(2, Config.expect)) - (yield* Config.expect());
  return count;
}

function* logging(pass: number): Operation<number> {
  const entries: unknown[] = [];
  const write = lift((entry: unknown) => entries.push(entry));
  for (let step = 0; step < STEPS; step++) yield* write(sampleValue(pass + step));
  return entries.length;
}

function* countFailures(risky: () => Operation<unknown>): Operation<number> {
  let count = 0;
  for (let step = 0; step < STEPS; step++) {
    try {
      yield* risky();
    } catch {
      count++;
    }
  }
  return count;
}

const error = new Error("missing");

const failure = (): Operation<number> =>
  countFailures(() =>
    scoped(function* () {
      throw error;
    }),
  );

const exceptions = (): Operation<number> => countFailures(() => until(Promise.reject(error)));

function* cleanup(): Operation<number> {
  let count = 0;
  while (count < STEPS) yield* scoped(() => ensure(() => void count++));
  return count;
}

function* combinators(): Operation<number> {
  let count = 0;
  while (count < STEPS) count += yield* yield* spawn(() => call(() => 1));
  return count;
}

function* waiting(): Operation<number> {
  let count = 0;
  while (count < STEPS) count += yield* until(Promise.resolve(1));
  return count;
}

export function effectionVariety(): Promise<void> {
  const programs = [state, configuration, logging, failure, exceptions, cleanup, combinators];
  return runPasses((pass) =>
    run(() => all([...programs.map((program) => program(pass)), waiting()])),
  );
}
