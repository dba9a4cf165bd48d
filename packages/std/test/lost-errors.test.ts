// Rule 23: errors from cleanup always count. And what is cancelled neither starts nor hangs.
import { type Async, type Computation, ensure, fx, pure, sync, wait } from "@reprise/core";
import {
  acquire,
  all,
  any,
  bridge,
  type Clock,
  failure,
  layer,
  provide,
  race,
  reader,
  retry,
  scope,
  sleep,
  spawn,
  type Task,
  TimeoutError,
  timeout,
  toResult,
  virtualClock,
} from "@reprise/std";
import { describe, expect, it } from "vitest";
import { onEveryBackend } from "./backends.js";
import { after, raise, Trail } from "./probes.js";

type Work = Computation<unknown, Async>;

const failed = new Error("rollback failed");
const rollingBack = ensure(sleep(Infinity), raise(failed));

const visiting = (withSignal: boolean) => (program: Work) =>
  scope(function* () {
    const enter = yield* bridge();
    yield* wait((signal) => enter(program, withSignal ? { signal } : {}));
  });

const KEEPERS: [string, (program: Work) => Work][] = [
  ["retry", (program) => retry(program)],
  ["retry in retry", (program) => retry(all([retry(program, { when: () => true })]))],
  ["any", (program) => any([program, sleep(Infinity)])],
  ["a bridge", visiting(false)],
  ["a bridge that is given the wait's signal", visiting(true)],
];

onEveryBackend("errors of cleanup", ({ runAsync }) => {
  const virtually = <A>(program: Computation<A, Async | Clock>) =>
    runAsync(program.handle(virtualClock()));

  describe.each(KEEPERS)("come out of %s", (name, keeping) => {
    it("when it loses a race", async () => {
      await expect(runAsync(race([keeping(rollingBack), sleep(2)]))).rejects.toBe(failed);
    });

    it("with the timeout that cancelled it", async () => {
      const missed = expect.any(TimeoutError);
      await expect(runAsync(timeout(2, keeping(rollingBack)))).rejects.toMatchObject({
        errors: name.includes("bridge") ? [failed, missed] : [missed, failed],
      });
    });

    it("when its own program cancels the run", async () => {
      const controller = new AbortController();
      const program = ensure(
        sync(() => controller.abort()),
        raise(failed),
      );
      await expect(runAsync(keeping(program), controller)).rejects.toBe(failed);
    });
  });

  it("come out of retry as the failure that they raise", async () => {
    const Busy = failure("Busy").of<string>();
    const attempt = ensure(sleep(Infinity), Busy.raise("rollback"));
    const program = race([retry(attempt, { on: Busy }), sleep(1)]).handle(toResult(Busy));
    expect(await virtually(program)).toEqual({ ok: false, error: "rollback" });
  });

  it("may be anything, even a revoked proxy", async () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    const throwing = raise(proxy);
    const programs = [
      retry(throwing),
      any([throwing]),
      all([ensure(sleep(9), raise(failed)), throwing]),
    ];
    const isFirst = (error: unknown) => error === proxy || Object(error).errors[0] === proxy;
    for (const program of programs)
      expect(await virtually<unknown>(program).catch(isFirst)).toBe(true);
  });

  it("keep a layer's body from starting after its set-up was cancelled or failed", async () => {
    const [Port, trail] = [reader("Port").of<number>(), new Trail()];
    const slow = (task: Work) =>
      layer(function* () {
        yield* spawn(task);
        yield* acquire(sleep(40), () => trail.note("released"));
        return provide(Port, 80);
      });
    const started = (task: Work) => trail.note("started").handle(slow(task));
    await expect(virtually(timeout(5, started(pure())))).rejects.toThrow(TimeoutError);
    await expect(virtually(started(after(5, raise(failed))))).rejects.toBe(failed);
    expect(trail.lines).toEqual(["released", "released"]);
  });

  describe("a task that cancels in its cleanup", () => {
    const ring = fx(function* (size: number, around: (work: Work) => Work, trail: Trail) {
      const tasks: Task<unknown>[] = [];
      for (let n = 0; n < size; n++) {
        const cancelling = pure().flatMap(() => around(tasks[(n + 1) % size].cancel()));
        const cleanup = cancelling.flatMap(() => trail.note(`${n}`));
        tasks.push(yield* spawn(ensure(sleep(Infinity), cleanup)));
      }
      yield* tasks[0].cancel();
    });

    it.each([1, 2, 3])("does not wait for itself, in a ring of %i", async (size) => {
      for (const around of [(work: Work) => work, (work: Work) => scope(all([work]))]) {
        const trail = new Trail();
        await virtually(scope(ring(size, around, trail)));
        expect(trail.lines).toEqual(["2", "1", "0"].slice(-size));
      }
    });

    it("is told that it cannot join itself", async () => {
      const program = scope(function* () {
        const task: Task<unknown> = yield* spawn(ensure(sleep(Infinity), () => task.join()));
      });
      await expect(virtually(program)).rejects.toThrow("cannot join itself");
    });
  });
});
