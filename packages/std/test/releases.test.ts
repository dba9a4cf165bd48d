// A release or an acquisition that is just a wait takes a shorter way, and means the same.
import { AsyncLocalStorage } from "node:async_hooks";
import { fx, pure, sync, wait } from "@reprise/core";
import { acquire, allChoices, choose, defer, scope, sleep, spawn } from "@reprise/std";
import { describe, expect, it } from "vitest";
import { onEveryBackend } from "./backends.js";

const inGenerator = fx(function* (program) {
  return yield* program;
});
const SPELLINGS = {
  "a wait": (start) => wait(start),
  "a generator": (start) => inGenerator(wait(start)),
};
const later = () => new Promise((resolve) => setTimeout(resolve, 1));

onEveryBackend("releases", ({ runAsync }) => {
  describe.each(Object.entries(SPELLINGS))("as %s", (_, spell) => {
    it.each(["get", "release"])("a cancellation during %s interrupts neither", async (when) => {
      const controller = new AbortController();
      const events: string[] = [];
      const step = (name) =>
        spell(async (signal) => {
          await later();
          if (name === when) controller.abort("stop");
          await later();
          events.push(signal.aborted ? "aborted" : name);
          return name;
        });
      const resource = acquire(step("get"), (got) => step(got && "release"));
      const program = scope(resource).flatMap(() => sleep(60_000));
      await expect(runAsync(program, { signal: controller.signal })).rejects.toBe("stop");
      expect(events).toEqual(["get", "release"]);
    });

    it("every release runs, the latest first, and each error counts", async () => {
      const failing = (error) => spell(() => Promise.reject(error));
      const program = scope(function* () {
        yield* defer(failing("third"));
        yield* acquire(spell(later), () => {
          throw "second";
        });
        yield* acquire(spell(later), () => failing("first"));
        throw "body";
      });
      await expect(runAsync(program)).rejects.toMatchObject({
        errors: ["body", "first", "second", "third"],
      });
    });

    it.each([false, true])("a release has the body's async context (task: %s)", async (hasTask) => {
      const storage = new AsyncLocalStorage();
      const seen: unknown[] = [];
      const enter = (name) => sync(() => storage.enterWith(name));
      const program = scope(function* () {
        yield* enter("body");
        yield* defer(spell(async () => seen.push(storage.getStore())));
        if (hasTask) yield* spawn(enter("task").flatMap(() => sleep(60_000)));
        yield* sleep(1);
      });
      await storage.run("caller", () => runAsync(program));
      expect(seen).toEqual(["body"]);
    });
  });
});

onEveryBackend("an acquisition in a search", ({ run }) => {
  it("gives each copy the resource that it has made itself", () => {
    const body = fx(function* () {
      const own = {};
      const got = yield* acquire(pure(own), () => pure());
      yield* choose([1, 2]);
      return got === own;
    });
    expect(run(scope(body().handle(allChoices())))).toEqual([true, true]);
  });
});
