// Chooses the handlers, and serves until Ctrl-C or SIGTERM.
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { handler, wait } from "@reprise/core";
import { Clock, Console, liveClock, liveConsole, provide, race } from "@reprise/std";
import { runAsync } from "../backend.js";
import { Config, Log } from "./notes.js";
import { serve } from "./server.js";
import { fileStore } from "./stores.js";

const { PORT = "8080", NOTES = join(tmpdir(), "reprise-notes") } = process.env;
mkdirSync(NOTES, { recursive: true });

const stamped = handler(Log).tail({
  *info(line) {
    yield* Console.log(`${new Date(yield* Clock.now()).toISOString()} ${line}`);
  },
});

const received = (name: string) => wait((signal) => once(process, name, { signal }));

await runAsync(
  serve(race([received("SIGINT"), received("SIGTERM")]))
    .handle(provide(Config, { port: Number(PORT), timeout: 5000, grace: 5000, maxBytes: 65_536 }))
    .handle(fileStore(NOTES))
    .handle(stamped)
    .handle(liveClock())
    .handle(liveConsole()),
);
