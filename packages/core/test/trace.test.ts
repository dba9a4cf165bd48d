import { effect, ensure, fx, handler, op, pure, wait } from "@reprise/core";
import { describe, expect, it } from "vitest";
import { backends } from "../../../test/backends.js";

const Db = effect("Db", { query: op<() => number>() });

const through = (inner) => {
  const loadUser = fx(function* loadUser() {
    return yield* inner;
  });
  const unnamed = fx(function* () {
    return yield* loadUser().map((user) => user);
  });
  return fx(function* renderPage() {
    try {
      return yield* ensure(unnamed(), pure());
    } finally {
      yield* pure().map(String);
    }
  })();
};
const throwing = (error) =>
  fx(function* () {
    throw error;
  })();
const chainsOf = (error) => [...error.stack.matchAll(/came through: (.*)/g)].map((line) => line[1]);

describe.each(backends)("on $name, an error that leaves a program", ({ run, runAsync }) => {
  const caught = (program) => {
    try {
      run(program);
    } catch (error) {
      return error;
    }
    throw new Error("The program did not throw.");
  };

  it("shows the named functions that it came through, and is otherwise the same", () => {
    const error = new TypeError("no such user");
    const { stack } = error;
    expect(caught(through(throwing(error)))).toBe(error);
    expect(error.stack).toBe(`${stack}\n    came through: loadUser < renderPage`);
    expect([error.message, Object.keys(error)]).toEqual(["no such user", []]);
  });

  it("shows them across waits, whether it was thrown after one or by one", async () => {
    const after = wait(async () => 1).flatMap(() => throwing(new Error("after")));
    const by = wait(() => Promise.reject(new Error("by")));
    for (const failing of [after, by]) {
      const error = await runAsync(through(failing)).catch((thrown) => thrown);
      expect(chainsOf(error)).toEqual(["loadUser < renderPage"]);
    }
  });

  it("goes from a tail clause on to the operation's callers", () => {
    const connect = fx(function* connect() {
      throw new Error("refused");
    });
    const error = caught(through(Db.query()).handle(handler(Db).tail({ query: () => connect() })));
    expect(chainsOf(error)).toEqual(["connect < loadUser < renderPage"]);
  });

  it("goes on through a run inside a run", () => {
    function* main() {
      run(through(throwing(new Error("inner"))));
    }
    expect(chainsOf(caught(main))).toEqual(["loadUser < renderPage < main"]);
  });

  it("shows only the latest run, if it is thrown in several", () => {
    const error = new Error("again");
    caught(through(throwing(error)));
    caught(function* second() {
      throw error;
    });
    expect(chainsOf(error)).toEqual(["second"]);
  });

  it("shows both ends of a long chain", () => {
    const down = fx(function* descend(n) {
      return yield* n ? down(n - 1) : throwing(new Error("bottom"));
    });
    const descents = (n) => Array(n).fill("descend");
    expect(chainsOf(caught(through(down(10_000))))).toEqual([
      [...descents(8), "…", ...descents(6), "loadUser", "renderPage"].join(" < "),
    ]);
  });

  it("is left alone if it is frozen, or no Error", () => {
    for (const thrown of [Object.freeze(new Error("frozen")), { stack: "mine" }, "text", null]) {
      const stack = thrown?.stack;
      expect(caught(through(throwing(thrown)))).toBe(thrown);
      expect(thrown?.stack).toBe(stack);
    }
  });
});
