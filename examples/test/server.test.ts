// The service on the loopback address, with slow, failing and disconnecting clients.
import { EventEmitter, once } from "node:events";
import { connect, type Socket } from "node:net";
import { type Backend, ensure, handler, sync, wait } from "@reprise/core";
import { provide, sleep } from "@reprise/std";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { Config, Log, Store } from "../notes-service/notes.js";
import { serve } from "../notes-service/server.js";
import { backends } from "./backends.js";

const NEVER = 600_000;
const eventually = (check: () => void) => vi.waitFor(check, { timeout: 20_000, interval: 5 });

/** Starts the service over a store in which "broken" fails, and "held" waits to be released. */
async function start({ runAsync }: Backend, { timeout = NEVER, grace = NEVER }) {
  const events = new EventEmitter().setMaxListeners(0);
  const controller = new AbortController();
  const seen = { log: [] as string[], loading: 0 };
  const until = (name: string) =>
    wait((signal) => once(events, name, { signal })).map(() => undefined);
  const store = handler(Store).tail({
    *load(name) {
      if (name === "broken") throw new Error("disk on fire");
      seen.loading++;
      const leave = sleep(1).flatMap(() => sync(() => seen.loading--));
      yield* ensure(name === "held" ? until("release") : sleep(0), leave);
      return name;
    },
    save() {},
  });
  const ended = runAsync(
    serve(until("stop"))
      .handle(provide(Config, { port: 0, timeout, grace, maxBytes: 10 }))
      .handle(store)
      .handle(handler(Log).tail({ info: (line) => seen.log.push(line) })),
    controller,
  );
  await eventually(() => expect(seen.log[0]).toMatch("listening"));
  const port = Number(seen.log[0].split(":").at(-1));

  /** Sends some text. The reply is all that comes back before the connection closes. */
  function send(text: string): { socket: Socket; reply: Promise<string> } {
    const socket = connect(port, "127.0.0.1");
    let received = "";
    socket.on("data", (data) => (received += data)).on("error", () => {});
    socket.write(text);
    return { socket, reply: new Promise((end) => socket.on("close", () => end(received))) };
  }

  return {
    seen,
    events,
    controller,
    ended,
    send,
    get: (name: string) =>
      send(`GET /notes/${name} HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n`),
    put: (length: number, text: string) =>
      send(`PUT /notes/a HTTP/1.1\r\nHost: a\r\nContent-Length: ${length}\r\n\r\n${text}`),
    stop(): Promise<void> {
      events.emit("stop");
      return ended;
    },
  };
}

const times = <T>(count: number, make: () => T): T[] => Array.from({ length: count }, make);

async function statuses(clients: { reply: Promise<string> }[]): Promise<string[]> {
  const replies = await Promise.all(clients.map(({ reply }) => reply));
  return [...new Set(replies.map((reply) => reply.slice(9, 12)))];
}

describe.each(backends)("the notes server, on $name", (backend) => {
  const timers = new Set<unknown>();

  beforeEach(() => {
    const { setTimeout: set, clearTimeout: clear } = globalThis;
    vi.stubGlobal("setTimeout", (callback: () => void, ms: number) => {
      const timer = set(() => timers.delete(timer) && callback(), ms);
      timers.add(timer);
      return timer;
    });
    vi.stubGlobal("clearTimeout", (timer: NodeJS.Timeout) => timers.delete(timer) && clear(timer));
  });

  afterEach(async () => {
    vi.unstubAllGlobals();
    expect(timers.size).toBe(0);
    await eventually(() => expect(process.getActiveResourcesInfo().join()).not.toMatch("TCP"));
  });

  it("cancels the work of clients that hang up, and goes on serving the others", async () => {
    const service = await start(backend, {});
    const leaving = [
      ...times(10, () => service.get("held")),
      ...times(5, () => service.put(9, "a")),
    ];
    await eventually(() => expect(service.seen.loading).toBe(10));
    expect(await statuses(times(10, () => service.get("fine")))).toEqual(["200"]);
    expect(await statuses(times(5, () => service.get("broken")))).toEqual(["500"]);
    expect(await statuses([service.put(99, "more than ten bytes")])).toEqual(["413"]);
    expect(await statuses([service.send("not HTTP\r\n\r\n")])).toEqual(["400"]);

    for (const [i, { socket }] of leaving.entries())
      socket[i % 2 ? "destroy" : "resetAndDestroy"]();
    const cancelled = () => service.seen.log.filter((line) => line.endsWith("cancelled"));
    await eventually(() => expect(cancelled()).toHaveLength(15));
    expect([service.seen.loading, service.events.listenerCount("release")]).toEqual([0, 0]);
    expect(await service.get("fine").reply).toMatch("fine");
    await service.stop();
  });

  it("times out a slow store and a slow upload", async () => {
    const service = await start(backend, { timeout: 20 });
    const slow = [...times(5, () => service.get("held")), ...times(5, () => service.put(9, "a"))];
    expect(await statuses(slow)).toEqual(["503"]);
    expect(service.seen.loading).toBe(0);
    await service.stop();
  });

  it("finishes the requests under way when it stops", async () => {
    const service = await start(backend, {});
    const underWay = service.get("held");
    await eventually(() => expect(service.seen.loading).toBe(1));
    const stopped = service.stop();
    await new Promise(setImmediate);
    service.events.emit("release");
    await stopped;
    expect(await statuses([underWay])).toEqual(["200"]);
    expect(service.seen.log.slice(1)).toEqual(["GET /notes/held 200", "stopped"]);
  });

  it.each(["the grace period ends", "it is cancelled"])(
    "drops its clients when %s",
    async (how) => {
      const service = await start(backend, { grace: 5 });
      const clients = [service.send("GET /notes/half"), service.get("held")];
      await eventually(() => expect(service.seen.loading).toBe(1));
      if (how === "it is cancelled") {
        service.controller.abort("now");
        await expect(service.ended).rejects.toBe("now");
      } else {
        await service.stop();
      }
      expect(service.seen.loading).toBe(0);
      expect(service.seen.log.slice(1)).toEqual(["GET /notes/held cancelled", "stopped"]);
      expect(await statuses(clients)).toEqual([""]);
    },
  );
});
