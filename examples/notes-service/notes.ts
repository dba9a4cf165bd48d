// What the service does. There is no I/O here: it is all in the effects.
import { type Async, type Computation, effect, fx, op } from "@reprise/core";
import { failure, reader, recover, retry, TimeoutError, timeout } from "@reprise/std";

export const Config = reader("Config").of<{
  port: number;
  /** How long a request may take, from its headers to its reply, in milliseconds. */
  timeout: number;
  /** How long a shutdown waits for the requests under way, in milliseconds. */
  grace: number;
  /** The largest note, in bytes. */
  maxBytes: number;
}>();

export const Log = effect("Log", { info: op<(line: string) => void>() });

export const Store = effect("Store", {
  load: op<(name: string) => string | undefined>(),
  save: op<(name: string, text: string) => void>(),
});

export interface Reply {
  status: number;
  body: string;
}

/** Ends a request early, with this reply. */
export const Refusal = failure("Refusal").of<Reply>();

export interface Request {
  method: string;
  path: string;
  /** Reads the body. It is lazy, so a slow upload counts towards the timeout. */
  text: Computation<string, Async | typeof Config | typeof Refusal>;
}

const route = fx(function* route({ method, path, text }: Request) {
  const name = /^\/notes\/([\w-]+)$/.exec(path)?.[1];
  if (!name) return yield* Refusal.raise({ status: 404, body: "No such path" });
  if (method === "PUT") {
    yield* Store.save(name, yield* text);
    return { status: 200, body: "Saved" };
  }
  if (method !== "GET") return yield* Refusal.raise({ status: 405, body: "Use GET or PUT" });
  const note = yield* retry(Store.load(name), { attempts: 3, delay: 10 });
  return note === undefined ? { status: 404, body: "No such note" } : { status: 200, body: note };
});

/** Answers a request, whatever goes wrong, unless it is cancelled. */
export const answer = fx(function* answer(request: Request) {
  const config = yield* Config.ask();
  let reply: Reply | undefined;
  try {
    reply = yield* timeout(config.timeout, route(request)).handle(recover(Refusal, (why) => why));
  } catch (error) {
    yield* Log.info(`${error}`);
    reply =
      error instanceof TimeoutError
        ? { status: 503, body: "Too slow" }
        : { status: 500, body: "Internal error" };
  } finally {
    yield* Log.info(`${request.method} ${request.path} ${reply?.status ?? "cancelled"}`);
  }
  return reply;
});
