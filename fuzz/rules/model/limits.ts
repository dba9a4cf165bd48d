// Nested `multi` handlers can make a small program take exponentially long, on the model or on a
// backend. The model gives such a program up.

const LIMITS = { steps: 800, replays: 200, cellsInOneCopy: 300 };

export class TooLong extends Error {}

export function limit(measure: keyof typeof LIMITS, amount: number): void {
  if (amount > LIMITS[measure]) throw new TooLong(`Over ${LIMITS[measure]} ${measure}.`);
}
