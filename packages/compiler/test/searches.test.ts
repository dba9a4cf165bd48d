// Searches as users write them, compiled: with std's Choice, by recursion, and deeper than the native stack.
import { transform } from "@reprise/compiler";
import { onReplay } from "@reprise/core";
import * as std from "@reprise/std";
import { run } from "@reprise/tail-opt";
import { expect, it } from "vitest";
import { load } from "../../../fuzz/load.js";
import { IMPORTS } from "./harness.js";

const PRELUDE = `${IMPORTS}
import { allChoices, backtrack, choose, guard, state, withState } from "@reprise/std";
const Amb = effect("Amb", { flip: op(), fail: op() });
const sum = handler(Amb).abort({ fail: () => 0 }).multi({
  *flip(k) { return (yield* k(true)) + (yield* k(false)); },
});
const choice = fx(function* choice(n) {
  if (n < 1) return yield* Amb.fail();
  return (yield* Amb.flip()) ? n : yield* choice(n - 1);
});
`;

function compiled(text: string) {
  return load(transform(PRELUDE + text, "a.js").code, { "@reprise/std": std })();
}

/** The result, which must be that of the uncompiled program, and how often the compiled one replayed. */
function search(text: string) {
  const expected = run(load(PRELUDE + text, { "@reprise/std": std })());
  let replays = 0;
  const stop = onReplay(() => replays++);
  const result = run(compiled(text));
  stop();
  expect(result).toEqual(expected);
  return { result, replays };
}

it("replays nothing for choose and guard", () => {
  const text = `const main = fx(function* () {
    const a = yield* choose([1, 2, 3, 4, 5]), b = yield* choose([1, 2, 3, 4, 5]);
    yield* guard(a * a + b * b === 25);
    return a + "," + b;
  });
  export default main().handle(allChoices());`;
  expect(search(text)).toEqual({ result: ["3,4", "4,3"], replays: 0 });
});

it("replays nothing for a choice among objects that are only read", () => {
  const text = `const among = (items) => choose(items);
  const main = fx(function* () {
    const items = [1, 2, 3].map((n) => ({ n }));
    const a = yield* among(items), b = yield* among(items.filter((item) => item !== a));
    yield* guard(a.n > b.n + 1);
    return a.n * b.n;
  });
  export default main().handle(backtrack());`;
  expect(search(text)).toEqual({ result: 3, replays: 0 });
});

it.each([
  "const a = { n: 0 }, b = { n: 10 }; const one = yield* choose([a, b, a]); one.n++; return [a.n, b.n];",
  "const all = [[], []]; (yield* choose(all)).push(1); (yield* choose(all)).push(2); return all;",
  "const all = [1, 2]; const first = choose(all); all.push(3); return [yield* first, yield* choose(all)];",
  "const one = yield* choose([{ n: 1 }, { n: 2 }]); yield* choose([0, 0]); return ++one.n;",
  "try { return yield* choose([1, 2]).map((n) => { throw n; }); } catch (n) { return -n; }",
])("gives each resumption options of its own in %s", (body) => {
  const text = `export default fx(function* () { ${body} })().handle(allChoices());`;
  expect(search(text).result.length).toBeGreaterThan(1);
});

it("gives each resumption its own state, from a handler of std's inside the search", () => {
  const text = `const Count = state("Count").of();
  const main = fx(function* () {
    for (let i = 0; i < 2; i++) yield* Count.put((yield* Count.get()) * 10 + (yield* choose([1, 2])));
    return yield* Count.get();
  });
  export default main().handle(withState(Count, 0)).handle(allChoices());`;
  expect(search(text)).toEqual({ result: [11, 12, 21, 22], replays: 0 });
});

it.each([
  ["return n > 0 ? yield* f(n - 1) : yield* choice(3);", 6],
  ["return n > 0 ? 1 + (yield* f(n - 1)) : yield* choice(3);", 18],
  ["return (n % 2 && 1 + (yield* f(n - 1))) || (n ? yield* f(n - 1) : yield* choice(3));", 12],
  ["return (n ? yield* f(n - 1) : yield* choice(3)) ? 5 : 0;", 15],
  ["try { return n ? yield* f(n - 1) : (yield* choice(3)).a.b; } catch { return 7; }", 21],
])("skips only the frames that pass a result on, in %s", (body, result) => {
  const text = `const f = fx(function* (n) { ${body} }); export default f(4).handle(sum);`;
  expect(search(text)).toEqual({ result, replays: 0 });
});

it("resumes a recursive choice at the same cost at any depth", () => {
  // Passing through each frame at each resumption would take 2 × 10¹⁰ steps.
  expect(run(compiled("export default choice(200_000).handle(sum);"))).toBe(20_000_100_000);
});

it("captures compiled frames at the same cost over any number of others", () => {
  const program =
    compiled(`const once = handler(Amb).multi({ flip: (k) => k(true), fail: () => 0 });
    const loop = fx(function* () { let n = 0; while (n < 200_000) n += (yield* Amb.flip()) ? 1 : 0; return n; });
    let body = loop();
    for (let i = 0; i < 200_000; i++) body = body.map((n) => n + 1);
    export default body.handle(once);`);
  expect(run(program)).toBe(400_000);
});

it("keeps to maxDepth in a search that runs on the native stack", () => {
  const program =
    compiled(`const deep = fx(function* (n) { return n && 1 + (yield* deep(n - 1)); });
    export default fx(function* () { return (yield* Amb.flip()) ? 0 : yield* deep(5000); })().handle(sum);`);
  expect(run(program, { maxDepth: 5010 })).toBe(5000);
  expect(() => run(program, { maxDepth: 4990 })).toThrow("more than 4990 frames deep");
});

const CLAUSES = {
  "asks a handler outside between two resumptions":
    "const a = yield* k(true); yield* Outer.pause(); return a + (yield* k(false));",
  "is resumed twice itself": "return (yield* k(yield* Outer.either())) + (yield* k(false));",
  "never resumes below the second level":
    "return this.local++ > 1 ? 100 : (yield* k(true)) + (yield* k(false));",
  "throws between two resumptions":
    "const a = yield* k(true); if (a === 9) throw 'nine'; return a + (yield* k(false));",
  "catches the error of a resumption":
    "try { return (yield* k(true)) + (yield* k(false)); } catch { return yield* k(false); }",
  "changes its local between two resumptions":
    "this.local += 1; const a = yield* k(true); this.local += 10; return a + (yield* k(false));",
  "also discards its k": "return (yield* k(true)) + (yield* k(false)) + (yield* k.discard(1000));",
};

const STEPS = {
  "only counts": "",
  "reads the local": "n += yield* Own.peek();",
  "waits for a handler outside": "yield* Outer.pause();",
  throws: "if (n === 5) throw 'five';",
  aborts: "if (n === 5) yield* Own.fail();",
  "stops being tracked": "if (n === 2) n += untracked(box);",
};

it.each(
  Object.entries(CLAUSES).flatMap(([does, clause]) =>
    Object.entries(STEPS).map(([body, step]) => [does, body, clause, step]),
  ),
)("gives the uncompiled result if a clause %s, and the body %s", (_, __, clause, step) => {
  const text = `const Own = effect("Own", { flip: op(), fail: op(), peek: op() });
  const Outer = effect("Outer", { pause: op(), either: op() });
  const untracked = new Function("box", "return ++box.n");
  const own = handler(Own).local(() => 0).tail({ peek() { return this.local; } })
    .abort({ fail: () => -1 }).multi({ *flip(k) { ${clause} } });
  const outer = handler(Outer).control({ *pause(k) { return 1 + (yield* k()); } })
    .multi({ *either(k) { return 2 * (yield* k(true)) + (yield* k(false)); } });
  const pausing = handler(Outer).control({ *pause(k) { return 1 + (yield* k()); } }).tail({ either: () => true });
  const main = fx(function* () {
    const box = { n: 0 };
    let n = 1;
    for (let i = 0; i < 3; i++) { n = 2 * n + ((yield* Own.flip()) ? 0 : 1); box.n++; ${step} }
    return n + 100 * box.n * (n % 2 ? 0 : 1);
  });
  const caught = fx(function* (work) { try { return yield* work; } catch (error) { return error.length; } });
  export default fx(function* () {
    return [yield* caught(main().handle(own)).handle(pausing), yield* caught(main().handle(own)).handle(outer)];
  })();`;
  expect(search(text).result).toEqual([expect.any(Number), expect.any(Number)]);
});

it("replays a search in which a handler calls the function of a wait", () => {
  const text = `import { Async, wait } from "@reprise/core";
  const main = fx(function* () {
    const box = { n: 0 };
    yield* Amb.flip();
    return yield* wait(() => ++box.n);
  });
  export default main().handle(handler(Async).tail({ wait: (start) => start() })).handle(sum);`;
  expect(search(text)).toEqual({ result: 2, replays: 1 });
});
