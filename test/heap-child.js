// Usage: node --max-old-space-size=64 heap-child.js <backend> [leak]
// Runs the constant-space cases, printing each title as it passes, or else a program that leaks.
import { cases, check } from "@reprise/conformance";
import { effect, fx, handler, op } from "@reprise/core";

const [name, mode] = process.argv.slice(2);
const { backend } = await import(`@reprise/${name}`);

if (mode === "leak") {
  const Tick = effect("Tick", { tick: op() });
  const ticks = fx(function* () {
    for (let i = 0; i < 1_000_000; i++) yield* Tick.tick();
  });
  // Resuming is not the clause's last act, so every clause stays.
  const lingering = handler(Tick).control({
    *tick(k) {
      return yield* k();
    },
  });
  backend.run(ticks().handle(lingering));
} else {
  for (const testCase of cases.filter(({ scale }) => scale === "constant-space")) {
    await check(testCase, backend);
    console.log(testCase.title);
  }
}
