// The service's logic, with no I/O and no real time.
import { type Async, type Computation, fx, handler, type OpenHandler, pure } from "@reprise/core";
import { Clock, collect, provide, sleep, virtualClock, writer } from "@reprise/std";
import { describe, expect, it } from "vitest";
import { answer, Config, Log, Store } from "../notes-service/notes.js";
import { memoryStore } from "../notes-service/stores.js";
import { backends } from "./backends.js";

const Lines = writer("Lines").of<string>();
const logWithTime = handler(Log).tail({
  info: (line) => Clock.now().flatMap((now) => Lines.tell(`${now}: ${line}`)),
});

const ask = (method: string, path: string, text = "") => answer({ method, path, text: pure(text) });

describe.each(backends)("the notes logic, on $name", ({ runAsync }) => {
  const simulate = <A>(
    program: Computation<A, typeof Config | typeof Log | typeof Store | Async>,
    store: OpenHandler<typeof Store, Async>,
  ) =>
    runAsync(
      program
        .handle(provide(Config, { port: 0, timeout: 60_000, grace: 0, maxBytes: 9 }))
        .handle(store)
        .handle(logWithTime)
        .handle(collect(Lines))
        .handle(virtualClock()),
    );

  it("saves and loads notes, and refuses the rest", async () => {
    const session = fx(function* () {
      return [
        yield* ask("GET", "/notes/a"),
        yield* ask("PUT", "/notes/a", "milk"),
        yield* ask("GET", "/notes/a"),
        yield* ask("POST", "/notes/a"),
        yield* ask("GET", "/"),
      ];
    });
    const [replies] = await simulate(session(), memoryStore);
    expect(replies.map(({ status }) => status)).toEqual([404, 200, 200, 405, 404]);
    expect(replies[2].body).toBe("milk");
  });

  it("gives up on a slow store after the timeout", async () => {
    const slow = handler(Store).tail({ load: () => sleep(Infinity).map(() => ""), save() {} });
    const [reply, log] = await simulate(ask("GET", "/notes/a"), slow);
    expect([reply.status, log.at(-1)]).toEqual([503, "60000: GET /notes/a 503"]);
  });

  it("tries a failing store three times, and keeps its error from the client", async () => {
    const failing = handler(Store).tail({
      load() {
        throw new Error("disk on fire");
      },
      save() {},
    });
    expect(await simulate(ask("GET", "/notes/a"), failing)).toEqual([
      { status: 500, body: "Internal error" },
      ["30: Error: disk on fire", "30: GET /notes/a 500"],
    ]);
  });
});
