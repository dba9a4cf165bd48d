import { type Computation, effect, fx, handler, op } from "@reprise/core";
import { sumOfPrimesBelow } from "./answers.js";
import type { BuiltInWorkload } from "./workload.js";

const Sieve = effect("Sieve", { isPrime: op<(n: number) => boolean>() });

const strikeMultiples = (prime: number) =>
  handler(Sieve).tail({ isPrime: (n) => (n % prime === 0 ? false : Sieve.isPrime(n)) });

const sumPrimes: (from: number, limit: number, sum: number) => Computation<number, typeof Sieve> =
  fx(function* (from: number, limit: number, sum: number) {
    for (let n = from; n < limit; n++) {
      if (yield* Sieve.isPrime(n)) {
        return yield* sumPrimes(n + 1, limit, sum + n).handle(strikeMultiples(n));
      }
    }
    return sum;
  });

export const handlerSieve: BuiltInWorkload = {
  name: "handler_sieve",
  summary: "Sum the primes below n; each installs a handler that tests it and else asks outward",
  unit: "numbers",
  sizes: { default: [300, 600, 1200], quick: 200, large: 60_000 },
  smallSize: 10,
  program: (size) => sumPrimes(2, size, 0).handle(handler(Sieve).tail({ isPrime: () => true })),
  expected: sumOfPrimesBelow,
};
