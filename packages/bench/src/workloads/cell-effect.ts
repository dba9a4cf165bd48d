import { effect, handler, op } from "@reprise/core";

/** One number that can be read and replaced. */
export const Cell = effect("Cell", { get: op<() => number>(), put: op<(n: number) => void>() });

export const tailCell = (start: number) =>
  handler(Cell)
    .local(() => start)
    .tail({
      get() {
        return this.local;
      },
      put(n) {
        this.local = n;
      },
    });

export const controlCell = (start: number) =>
  handler(Cell)
    .local(() => start)
    .control({
      get(k) {
        return k(this.local);
      },
      put(k, n) {
        this.local = n;
        return k();
      },
    });
