import { randomUUID } from "node:crypto";
import { readFile, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { ensure, handler, pure, wait } from "@reprise/core";
import { Store } from "./notes.js";

/** A file per note. The clauses are `tail`, so each wait belongs to the request that needs it. */
export const fileStore = (folder: string) =>
  handler(Store).tail({
    *load(name) {
      try {
        return yield* wait((signal) => readFile(join(folder, name), { encoding: "utf8", signal }));
      } catch (error) {
        if (error instanceof Error && "code" in error && error.code === "ENOENT") return undefined;
        throw error;
      }
    },
    // It is all cleanup, so that cancellation leaves neither half a note nor a draft.
    save: (name, text) =>
      ensure(pure(), function* () {
        const draft = join(folder, `.${randomUUID()}`);
        try {
          yield* wait(() => writeFile(draft, text));
          yield* wait(() => rename(draft, join(folder, name)));
        } finally {
          yield* wait(() => rm(draft, { force: true }));
        }
      }),
  });

export const memoryStore = handler(Store)
  .local(() => new Map<string, string>())
  .tail({
    load(name) {
      return this.local.get(name);
    },
    save(name, text) {
      this.local.set(name, text);
    },
  });
