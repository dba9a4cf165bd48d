// Run by memory.test.ts, with a backend's name and a number of rounds.
import { ensure, pure, sync } from "@reprise/core";
import { all, channel, defer, scope, sleep, spawn, timeout } from "@reprise/std";

const { runAsync } = await import(`@reprise/${process.argv[2]}`);
const rounds = Number(process.argv[3]);
const done = { scopes: 0, sleeps: 0, messages: 0 };
const count = (key) => sync(() => done[key]++);

function* repeat(times, step) {
  for (let i = 0; i < times; i++) yield* step;
}

const scoped = scope(spawn(pure()).flatMap(() => defer(count("scopes"))));

// Many sleep at once, because each sleep takes a real millisecond.
const SLEEPERS = 1000;
const nap = sleep(0).flatMap(() => count("sleeps"));
const sleepers = Array.from({ length: SLEEPERS }, () => repeat(rounds / SLEEPERS, nap));

const messages = channel();

await runAsync(
  timeout(3_600_000, function* () {
    yield* repeat(rounds, scoped);
    yield* all(sleepers);
    yield* all([
      ensure(repeat(rounds, messages.send(0)), messages.close()),
      messages.consume(() => count("messages")),
    ]);
  }),
);
console.log(JSON.stringify(done));
