// What the pairing of objects costs, and what it sets off. The conformance suite has its results.
import { type Continuation, effect, handle, handler, op, ReplayError, sync } from "@reprise/core";
import { run } from "@reprise/tail-opt";
import { expect, it, onTestFinished } from "vitest";

const Db = effect("Db", { query: op<(table: object, at: number) => unknown>() });
const Coin = effect("Coin", { toss: op<(table?: object) => boolean>() });

const fresh = handler(Db).tail({ query: (_, at) => ({ at }) });
const count = handler(Coin)
  .return(() => 1)
  .multi({
    *toss(k) {
      return (yield* k(true)) + (yield* k(false));
    },
  });

const SIZE = 20_000;
const table = () => Array.from({ length: SIZE }, (_, id) => ({ id }));

/** Counts how many properties are read from now on. */
function meter(): { reads: number } {
  const counter = { reads: 0 };
  const { getOwnPropertyDescriptor } = Reflect;
  Reflect.getOwnPropertyDescriptor = (target, key) => {
    counter.reads++;
    return getOwnPropertyDescriptor(target, key);
  };
  onTestFinished(() => void Object.assign(Reflect, { getOwnPropertyDescriptor }));
  return counter;
}

it("reads a large shared argument a few times, however many operations and replays have it", () => {
  const shared = table();
  const body = function* () {
    for (let i = 0; i < 200; i++) yield* Db.query({ shared }, i);
    for (let i = 0; i < 6; i++) yield* Coin.toss(shared);
  };
  const counter = meter();
  expect(run(handle(body, count).handle(fresh))).toBe(64);
  expect(counter.reads).toBeGreaterThan(SIZE);
  expect(counter.reads).toBeLessThan(15 * SIZE);
});

it("does not read it again for each new search", () => {
  const shared = table();
  const counter = meter();
  for (let i = 0; i < 100; i++) expect(run(Coin.toss(shared).handle(count))).toBe(2);
  expect(counter.reads).toBeLessThan(5 * SIZE);
});

it("refuses an answer out of a large argument that changed after it was last read", () => {
  const last = handler(Db).tail({ query: (rows, at) => at < 0 && (rows as object[]).at(-1) });
  const body = (adds: boolean) =>
    function* () {
      const rows = table();
      for (let i = 0; i < 200; i++) yield* Db.query(rows, i);
      if (adds) rows.push({ id: -1 });
      const row = yield* Db.query(rows, -1);
      yield* Coin.toss();
      expect(row).toBe(rows.at(-1));
    };
  expect(run(handle(body(false), count).handle(last))).toBe(2);
  expect(() => run(handle(body(true), count).handle(last))).toThrow(ReplayError);
});

it("sets off no trap of a proxy, and no getter of an array, while the answers are primitives", () => {
  const touched: PropertyKey[] = [];
  const traps = new Proxy({}, { get: (_, trap) => void touched.push(trap) });
  const body = function* () {
    const lazy = Object.defineProperty([], 0, { get: () => touched.push("getter") });
    yield* Coin.toss([new Proxy({}, traps), lazy]);
  };
  expect(run(handle(body, count))).toBe(2);
  expect(touched).toEqual([]);
});

it("refuses to copy an answer that has private fields", () => {
  class Cursor {
    #at = 0;
    constructor(readonly rows: object) {}
    next(): number {
      return this.#at++;
    }
  }
  const body = function* () {
    yield* Db.query([], 0);
    yield* Coin.toss();
  };
  const cursors = handler(Db).tail({ query: (rows) => new Cursor(rows) });
  expect(() => run(handle(body, count).handle(cursors))).toThrow(/cannot be copied/);
});

it("replays a body in which a copy of itself was given its own object back", () => {
  const Back = effect("Back", { give: op<(object: object) => object>() });
  const Park = effect("Park", { here: op<() => void>() });
  let parked: Continuation<void, unknown> | undefined;
  const found: boolean[] = [];
  const body = function* () {
    yield* Coin.toss();
    const other = yield* sync(() => parked);
    if (other) {
      yield* other();
      return yield* Coin.toss();
    }
    yield* Park.here();
    const own = {};
    found.push((yield* Back.give(own)) === own);
  };
  const search = handler(Coin, Park).multi({
    toss: (k) => k(true).flatMap(() => k(false)),
    here(k) {
      parked = k.detach();
    },
  });
  const echo = handler(Back).tail({ give: (object) => object });
  run(handle(body, search).handle(echo));
  expect(found).toEqual([true, true]);
});
