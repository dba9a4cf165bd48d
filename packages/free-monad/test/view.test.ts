import { effect, fx, handler, op, pure, sync } from "@reprise/core";
import { view } from "@reprise/free-monad";
import { describe, expect, it } from "vitest";

const Io = effect("Io", { read: op<() => string>(), print: op<(line: string) => void>() });
const Amb = effect("Amb", { flip: op<() => boolean>() });

const greet = fx(function* () {
  const name = yield* Io.read();
  yield* Io.print(`Hello, ${name}`);
  return name.length;
});

/** The whole tree of a program that flips: a leaf, or a pair of subtrees. */
function treeOf(program) {
  const node = view(program);
  return node.done ? node.value : [treeOf(node.k(true)), treeOf(node.k(false))];
}

describe("view", () => {
  it("gives the result of a program with no operation left", () => {
    expect(view(pure(1).flatMap((n) => sync(() => n + 1)))).toEqual({ done: true, value: 2 });
  });

  it("gives one operation after another, with its continuation", () => {
    const asked = view(greet());
    expect(asked).toMatchObject({ done: false, effect: "Io", operation: "read", args: [] });
    const printed = view(asked.k("Ada"));
    expect(printed).toMatchObject({ operation: "print", args: ["Hello, Ada"] });
    expect(view(printed.k())).toEqual({ done: true, value: 3 });
  });

  it("shows only what the program's own handlers leave", () => {
    const reading = handler(Io).tail({ read: () => Amb.flip().map(String), print() {} });
    expect(treeOf(greet().handle(reading))).toEqual([4, 5]);
  });

  it("can follow every branch, by replay or by sharing", () => {
    const generator = fx(function* () {
      return `${+(yield* Amb.flip())}${+(yield* Amb.flip())}`;
    });
    let binds = 0;
    const bound = Amb.flip().flatMap((a) => {
      binds++;
      return Amb.flip().map((b) => `${+a}${+b}`);
    });
    const tree = [
      ["11", "10"],
      ["01", "00"],
    ];
    expect([treeOf(generator()), treeOf(bound), binds]).toEqual([tree, tree, 2]);
  });

  it("lets an operation fail, and a program be unwound", () => {
    const guarded = fx(function* () {
      try {
        return yield* Io.read();
      } finally {
        yield* Io.print("closed");
      }
    });
    const closing = view(view(guarded()).k.discard("dropped"));
    expect(closing).toMatchObject({ args: ["closed"] });
    expect(view(closing.k())).toEqual({ done: true, value: "dropped" });
    expect(() => view(view(greet()).k.throw(new Error("no input")))).toThrow("no input");
  });
});
