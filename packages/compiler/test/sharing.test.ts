// Rule 15 on tail-opt. The compiler trusts what is imported, so an import can count the replays.
import { transform } from "@reprise/compiler";
import { run } from "@reprise/tail-opt";
import { describe, expect, it } from "vitest";
import { load } from "../../../fuzz/load.js";
import { IMPORTS } from "./harness.js";

function search(body: string) {
  const source = `${IMPORTS} import { started, make, note, noted, hide } from "outside";
    const Amb = effect("Amb", { flip: op() });
    const both = handler(Amb).return((x) => [x]).multi({ *flip(k) { return [...(yield* k(1)), ...(yield* k(0))]; } });
    const TABLE = { 0: "no", 1: "yes" };
    const KEY = Symbol();
    const size = (list) => list.length, pass = (x) => x, tell = (x) => note(x);
    const telling = fx(function* (x) { note(x); }), asking = fx(function* (x) { yield* Amb.flip(); return noted(x); });
    const relay = fx(function* (x) { note(x); return yield* asking(x); });
    const Tell = effect("Tell", { tell: op() }), told = handler(Tell).tail({ tell: (x) => note(x) });
    let count = 0;
    export default fx(function* () { started(); ${body} })().handle(both);`;
  const [plain, compiled] = [source, transform(source, "a.js").code].map((text) => {
    let starts = 0;
    const seen = new WeakSet();
    const outside = {
      started: () => starts++,
      make: () => ({ n: 0 }),
      // It notes whatever can be reached from its arguments.
      note: function note(...given) {
        for (const one of given.map((x) => (typeof x === "function" ? x() : x))) {
          if (Object(one) === one && !seen.has(one)) note(...Object.values(seen.add(one) && one));
        }
      },
      noted: (object) => seen.has(object),
      hide: (object) => void Object.defineProperty(object, "hidden", { value: "tag" }),
    };
    return { results: run(load(text, { outside })()), starts };
  });
  expect(compiled.results).toEqual(plain.results);
  expect(plain.starts).toBe(plain.results.length);
  return compiled;
}

describe("frames are shared, so the body starts once,", () => {
  it.each([
    [
      "with numbers",
      "let n = 0; for (let i = 0; i < 2; i++) n = 2 * n + (yield* Amb.flip()); return n;",
      [3, 2, 1, 0],
    ],
    ["with an object of the module", "return TABLE[yield* Amb.flip()];", ["yes", "no"]],
    [
      "with an array that each copy changes",
      "const a = []; for (const _ of [0, 1]) { const x = yield* Amb.flip(); a.push(x); } return a;",
      [
        [1, 1],
        [1, 0],
        [0, 1],
        [0, 0],
      ],
    ],
    [
      "with an assignment that waits, and then reads what it is about to change",
      "const a = { n: 1 }; a.n = (yield* Amb.flip()) + a.n; return a.n;",
      [2, 1],
    ],
    [
      "with two names for one record",
      "const a = { n: 1 }, b = a; const x = yield* Amb.flip(); a.n += x; return [b.n, a === b];",
      [
        [2, true],
        [1, true],
      ],
    ],
    [
      "with an array that a function of the file reads",
      "const a = [1]; size(a); const x = yield* Amb.flip(); a.push(x); return size(a) + x;",
      [3, 2],
    ],
    [
      "with an array of which an import sees only parts",
      "const a = [1]; note(a[0], a.length); return a[0] + (yield* Amb.flip());",
      [2, 1],
    ],
    [
      "with a wait in the target of a loop",
      "const a = [0, 0]; for (a[yield* Amb.flip()] of [7]); return a;",
      [
        [0, 7],
        [7, 0],
      ],
    ],
    [
      "with a Set",
      "const s = new Set(); const x = yield* Amb.flip(); return [...s.add(x)];",
      [[1], [0]],
    ],
    [
      "with a closure over its variables",
      "let n = 0; const next = () => ++n; yield* Amb.flip(); return next();",
      [1, 1],
    ],
    [
      "with a catch block",
      "try { if (yield* Amb.flip()) throw 5; return 6; } catch (error) { return error; }",
      [5, 6],
    ],
  ])("%s", (_, body, results) => expect(search(body)).toEqual({ results, starts: 1 }));
});

describe("the body is replayed", () => {
  it.each([
    [
      "if it holds an object from a call",
      "const o = make(); const x = yield* Amb.flip(); return Object.assign(o, { n: o.n + x + 1 }).n;",
      [2, 1],
    ],
    [
      "if an import is given one of its objects",
      "const a = [1]; yield* Amb.flip(); note(a); return noted(a);",
      [true, true],
    ],
    ["if it has a finally block", "try { return yield* Amb.flip(); } finally { make(); }", [1, 0]],
    ["if it changes something outside", "count++; yield* Amb.flip(); return count;", [1, 2]],
  ])("%s", (_, body, results) => expect(search(body)).toEqual({ results, starts: 2 }));
});

describe("a copy has all that a replay would", () => {
  it.each([
    ["[1]", "a[KEY]"],
    ["[]", "a[-1]"],
    ["[1]", "a[-1]"],
    ["[1]", "a[0.5]"],
    ["[, 1]", "a.name"],
    ["[]", "a[2 ** 32]"],
    ["{}", "a[KEY]"],
  ])("of %s, the key %s", (literal, place) => {
    const body = `const a = ${literal}; ${place} = "tag"; yield* Amb.flip(); return ${place};`;
    expect(search(body).results).toEqual(["tag", "tag"]);
  });

  it("a property that an import has defined", () => {
    const body = "const a = [1]; hide(a); yield* Amb.flip(); return a.hidden;";
    expect(search(body).results).toEqual(["tag", "tag"]);
  });

  it.each([
    "note(a);",
    "const b = a; note(b);",
    "let b; note(b = a);",
    "note(count ? 0 : a);",
    "note({ a });",
    "note(...[a]);",
    "const box = {}; box.held = a; note(box.held);",
    "const list = []; list.push(a); note(list);",
    "const [b] = [a]; note(b);",
    "for (const b of [a]) note(b);",
    "a.self = a; note(a.self);",
    "tell(a);",
    "note(pass(a));",
    "note(a.reverse());",
    "note(Object.values({ a }));",
    "a.map(note);",
    "a.map((x, i, all) => note(all));",
    "[a].map((b) => note(b));",
    "const b = a; note(() => b);",
    "const b = a; function get() { return b; } note(get());",
    "const b = a; a.reduce((last) => (note(last), b), 0);",
    "try { throw a; } catch (b) { note(b); }",
    "yield* telling(a);",
    "yield* Tell.tell(a).handle(told);",
    "note(yield* pure(a));",
    "note(a, yield* pure(0));",
  ])("the identity of a literal, after %s", (statement) => {
    const body = `const a = [1, 2]; ${statement} yield* Amb.flip(); return noted(a);`;
    expect(search(body).results).toEqual([true, true]);
  });

  it("the identity of a literal that an import saw in an earlier round", () => {
    const body =
      "const a = []; for (const i of [0, 1]) { if (i) yield* Amb.flip(); else note(a); } return noted(a);";
    expect(search(body).results).toEqual([true, true]);
  });

  it("the identity of a literal that is an argument", () => {
    const body = "return yield* relay({});";
    expect(search(body).results).toEqual([true, true]);
  });
});

describe("an argument from outside the body", () => {
  const answers = (body: string) => {
    const source = `${IMPORTS} import { started } from "outside";
      const Pick = effect("Pick", { among: op() });
      const every = handler(Pick).return((x) => [x]).multi({ *among(k, options, more) {
        const all = [];
        for (const option of more ? [...options, more] : options) all.push(...(yield* k(option)));
        return all;
      } });
      const ROWS = [{ n: 1 }, { n: 2 }];
      export default fx(function* () { started(); ${body} })().handle(every);`;
    return [source, transform(source, "a.js").code].map((text) => {
      let starts = 0;
      const results = run(load(text, { outside: { started: () => starts++ } })());
      return { results, starts };
    });
  };

  it("is the same object in every resumption of a shared search", () => {
    const [plain, compiled] = answers(`
      const a = yield* Pick.among(ROWS), b = yield* Pick.among(ROWS, ROWS[0]);
      return "" + a.n + b.n + (a === b);`);
    expect(plain.results).toEqual(["11true", "12false", "11true", "21false", "22true", "21false"]);
    expect(compiled).toEqual({ results: plain.results, starts: 1 });
  });

  it("and after the search has fallen back to replay, where the body's own are its own", () => {
    const [plain, compiled] = answers(`
      const a = yield* Pick.among(ROWS), own = [{}, {}];
      const at = own.indexOf(yield* Pick.among(own));
      return "" + ROWS.indexOf(a) + at + ROWS.indexOf(yield* Pick.among(ROWS));`);
    expect(plain.results).toEqual(["000", "001", "010", "011", "100", "101", "110", "111"]);
    expect(compiled.results).toEqual(plain.results);
    expect(compiled.starts).toBeGreaterThan(1);
  });
});
