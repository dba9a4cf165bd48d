import { type Async, type Computation, ensure, fx, pure, sync } from "@reprise/core";
import {
  acquire,
  all,
  CancelledError,
  ChannelClosedError,
  Clock,
  channel,
  defer,
  failure,
  orElse,
  provide,
  race,
  reader,
  scope,
  sleep,
  spawn,
  TimeoutError,
  timeout,
  virtualClock,
} from "@reprise/std";
import { describe, expect, it } from "vitest";
import { onEveryBackend } from "./backends.js";
import { after, raise, Trail } from "./probes.js";

const [first, second] = [new Error("first"), new Error("second")];

onEveryBackend("scopes", ({ run, runAsync }) => {
  const virtually = <A>(program: Computation<A, Async | Clock>) =>
    runAsync(program.handle(virtualClock()));

  describe("tasks", () => {
    it("start at once, overlap, and can be joined by many, and after their scope", async () => {
      const trail = new Trail();
      const program = scope(function* () {
        const task = yield* spawn(trail.note("child").flatMap(() => after(5, Clock.now())));
        yield* trail.note("parent");
        yield* sleep(3);
        expect(yield* all([task.join(), task.join()])).toEqual([5, 5]);
        return task;
      });
      expect(await virtually(program.flatMap((task) => task.join()))).toBe(5);
      expect(trail.lines).toEqual(["child", "parent"]);
    });

    it("are cancelled when the body ends, before what was deferred", async () => {
      const trail = new Trail();
      const program = scope(function* () {
        yield* spawn(trail.lingering("a"));
        yield* defer(trail.note("deferred"));
        yield* spawn(() => spawn(trail.lingering("b")));
        return 1;
      });
      expect(await virtually(program)).toBe(1);
      expect(trail.lines).toEqual(["b cleaned up", "a cleaned up", "deferred"]);
    });

    it("can be cancelled one by one, which waits for their cleanup", async () => {
      const trail = new Trail();
      const program = scope(function* () {
        const task = yield* spawn(trail.lingering("a"));
        yield* task.cancel();
        yield* trail.note("cancelled");
        yield* task.cancel();
        yield* task.join();
      });
      await expect(virtually(program)).rejects.toThrow(CancelledError);
      expect(trail.lines).toEqual(["a cleaned up", "cancelled"]);
    });

    it.each([0, 1])("end the scope when they fail, though nobody joins (%i)", async (waits) => {
      const trail = new Trail();
      const program = scope(function* () {
        yield* spawn(waits ? after(1, raise(first)) : raise(first));
        yield* after(9, trail.note("went on"));
      });
      await expect(virtually(program)).rejects.toBe(first);
      expect(trail.lines).toEqual([]);
    });

    it("outlive a join that times out", async () => {
      const program = scope(function* () {
        const task = yield* spawn(after(9, pure("done")));
        return [yield* race([task.join(), sleep(1)]), yield* task.join()];
      });
      expect(await virtually(program)).toEqual([undefined, "done"]);
    });

    it("see the handlers around their scope, and their own", async () => {
      const Who = reader("Who").of<string>();
      const program = scope(function* () {
        const plain = yield* spawn(Who.ask());
        const own = yield* spawn(Who.ask().handle(provide(Who, "own")));
        return [yield* plain.join(), yield* own.join()];
      });
      expect(await runAsync(program.handle(provide(Who, "outer")))).toEqual(["outer", "own"]);
    });

    it("may help cleanup while the scope closes, and still do not outlive it", async () => {
      const trail = new Trail();
      const cleanup = fx(function* () {
        yield* spawn(trail.lingering("forgotten"));
        const helper = yield* spawn(after(5, trail.note("helped")));
        yield* helper.join();
      });
      await virtually(scope(spawn(ensure(sleep(Infinity), cleanup))));
      expect(trail.lines).toEqual(["helped", "forgotten cleaned up"]);
    });
  });

  describe("resources", () => {
    it("are released in reverse order, with no need for Async", () => {
      const trail = new Trail();
      const program = scope(function* () {
        yield* defer(trail.note("a"));
        const b = yield* acquire(pure("b"), (name) => trail.note(name));
        yield* defer(() => defer(trail.note("c")));
        return b;
      });
      expect([run(program), trail.lines]).toEqual(["b", ["c", "b", "a"]]);
    });

    it("may be disposable objects", async () => {
      const lines: string[] = [];
      const now = (name: string) => ({ [Symbol.dispose]: () => void lines.push(name) });
      const later = {
        ...now("the wrong method"),
        name: "later",
        async [Symbol.asyncDispose]() {
          lines.push(await Promise.resolve(this.name));
        },
      };
      await runAsync(
        scope(function* () {
          yield* defer(now("deferred"));
          yield* acquire(sync(() => now("acquired")));
          yield* acquire(pure(later));
        }),
      );
      expect(lines).toEqual(["later", "acquired", "deferred"]);
      expect(() => run(scope(acquire(pure({} as Disposable))))).toThrow("Give it a release");
    });

    it("are all released though releases throw and abort", () => {
      const [trail, Stop] = [new Trail(), failure("Stop").of<null>()];
      const program = scope(function* () {
        yield* defer(trail.note("released"));
        yield* defer(Stop.raise(null));
        yield* defer(raise(second));
        throw first;
      });
      expect(() => run(program.handle(orElse(Stop, 0)))).toThrow(
        expect.objectContaining({ errors: [first, second] }),
      );
      expect(trail.lines).toEqual(["released"]);
    });

    it("are released if cancellation comes while they are being acquired", async () => {
      const trail = new Trail();
      const program = scope(function* () {
        yield* acquire(after(9, pure("a")), (name) => after(9, trail.note(name)));
        yield* after(1, trail.note("went on"));
      });
      await expect(virtually(timeout(1, program))).rejects.toThrow(TimeoutError);
      expect(trail.lines).toEqual(["a"]);
    });
  });

  describe("channels", () => {
    it("hold a sender back when full, and deliver in order after closing", async () => {
      const [trail, messages] = [new Trail(), channel<number>(2)];
      const produce = fx(function* () {
        for (const n of [1, 2, 3]) yield* messages.send(n);
        yield* trail.note(`sent at ${yield* Clock.now()}`);
        yield* messages.close();
      });
      await virtually(
        all([
          produce,
          after(
            7,
            messages.consume((n) => after(1, trail.note(`${n}`))),
          ),
        ]),
      );
      expect(trail.lines).toEqual(["sent at 7", "1", "2", "3"]);
    });

    it("give each message to one of many receivers", async () => {
      const messages = channel<number>();
      const [sent, received] = [[...Array(50).keys()], [] as number[]];
      const worker = messages.consume((n) =>
        after(
          n % 3,
          sync(() => received.push(n)),
        ),
      );
      await virtually(
        all([ensure(all(sent.map(messages.send)), messages.close()), worker, worker]),
      );
      expect(received.sort((a, b) => a - b)).toEqual(sent);
    });

    it("fail the senders and receivers that are waiting when they close", async () => {
      const [empty, full] = [channel(), channel()];
      await runAsync(full.send(undefined));
      const waiting = [runAsync(empty.receive()), runAsync(full.send(1))];
      const refused = waiting.map((each) => expect(each).rejects.toThrow(ChannelClosedError));
      run(empty.close().flatMap(full.close));
      await Promise.all(refused);
      expect(await runAsync(full.receive())).toBeUndefined();
    });

    it("lose no message to a receiver that is woken and then cancelled", async () => {
      const [a, b] = [channel<string>(), channel<string>()];
      const sendBoth = a.send("a").flatMap(() => b.send("b"));
      const program = all([race([a.receive(), b.receive()]), b.receive(), sendBoth]);
      expect(await runAsync(program)).toEqual(["a", "b", undefined]);
    });
  });
});
