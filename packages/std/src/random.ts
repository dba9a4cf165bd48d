import {
  type Computation,
  type Effect,
  effect,
  handler,
  type OpenHandler,
  op,
  sync,
} from "@reprise/core";

/** Random numbers from 0 up to 1, which is left out. Neither handler is fit for secrets. */
export type Random = Effect<"Random", { next: () => number }>;
export const Random: Random = /* @__PURE__ */ effect("Random", { next: /* @__PURE__ */ op() });

/**
 * A whole number from `min` to `max`, both included.
 *
 * @example
 * const die = yield* randomInt(1, 6);
 */
export function randomInt(min: number, max: number): Computation<number, Random> {
  if (!Number.isSafeInteger(min) || !Number.isSafeInteger(max) || min > max) {
    throw new RangeError(
      `randomInt was given ${min} and ${max}. Give two whole numbers, the lesser first.`,
    );
  }
  return Random.next().map((fraction) => min + Math.floor(fraction * (max - min + 1)));
}

/**
 * Reads `Math.random()`.
 *
 * @example
 * run(randomInt(1, 6).handle(liveRandom()));
 */
export function liveRandom(): OpenHandler<Random> {
  return handler(Random).tail({ next: () => sync(() => Math.random()) });
}

/**
 * The same numbers for the same seed, on every run and platform. It is the generator Mulberry32,
 * which uses the low 32 bits of the seed.
 *
 * @example
 * run(randomInt(1, 6).handle(seededRandom(42)));
 */
export function seededRandom(seed: number): OpenHandler<Random> {
  if (!Number.isInteger(seed)) {
    throw new RangeError(`seededRandom was given ${seed}. Give a whole number.`);
  }
  return handler(Random)
    .local(() => seed | 0)
    .tail({
      next() {
        this.local = (this.local + 0x6d2b79f5) | 0;
        let bits = Math.imul(this.local ^ (this.local >>> 15), this.local | 1);
        bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
        return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
      },
    });
}
