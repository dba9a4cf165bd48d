// The service on node:http. Each request is a task in the server's scope, so none outlives it.
import { on, once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { type Async, type Computation, fx, sync, wait } from "@reprise/core";
import { acquire, race, scope, sleep, spawn } from "@reprise/std";
import { answer, Config, Log, Refusal } from "./notes.js";

const readText = fx(function* readText(request: IncomingMessage) {
  const { maxBytes } = yield* Config.ask();
  const incoming = request.iterator({ destroyOnReturn: false });
  const chunks: Buffer[] = [];
  for (let size = 0; size <= maxBytes; ) {
    const { done, value } = yield* wait(() => incoming.next());
    if (done) return Buffer.concat(chunks).toString();
    chunks.push(value);
    size += value.length;
  }
  return yield* Refusal.raise({ status: 413, body: "Too large" });
});

const exchange = fx(function* exchange(
  server: Server,
  request: IncomingMessage,
  response: ServerResponse,
) {
  const { method = "GET", url: path = "/", socket } = request;
  if (socket.destroyed) return;
  // The socket's error, if it has one, is one more way of hanging up.
  const hungUp = wait((signal) => once(socket, "close", { signal }).catch(() => {}));
  const reply = yield* race([
    hungUp.map(() => undefined),
    answer({ method, path, text: readText(request) }),
  ]);
  if (!reply) return;
  // A connection is not kept for the rest of an unread body, or through a shutdown.
  if (!request.complete || !server.listening) response.setHeader("connection", "close");
  response.writeHead(reply.status, { "content-type": "text/plain; charset=utf-8" });
  response.end(reply.body);
});

const listen = fx(function* listen(server: Server, port: number) {
  yield* wait(() => once(server.listen(port, "127.0.0.1"), "listening"));
  const address = server.address();
  yield* Log.info(`listening on http://127.0.0.1:${typeof address === "object" && address?.port}`);
});

const close = (server: Server) => wait(() => new Promise((resolve) => server.close(resolve)));

/**
 * Serves until `stop` ends, and then gives the requests under way a grace period. If it is
 * cancelled, they get none.
 */
export const serve = (stop: Computation<unknown, Async>) =>
  scope(function* () {
    const { port, grace } = yield* Config.ask();
    const server = yield* acquire(sync(createServer), function* (server) {
      server.closeAllConnections();
      yield* close(server);
      yield* Log.info("stopped");
    });
    const requests = on(server, "request");
    yield* listen(server, port);
    yield* spawn(function* () {
      for (;;) {
        const { value } = yield* wait(() => requests.next());
        yield* spawn(exchange(server, value[0], value[1]));
      }
    });
    yield* stop;
    yield* race([close(server), sleep(grace)]);
  });
