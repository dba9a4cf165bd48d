import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { backends } from "./backends.js";

const script = fileURLToPath(new URL("long-loops.js", import.meta.url));

// A leak of 100 bytes a round overflows the heap even in the shorter loops. The child must also
// exit by itself, which it does only if no timer is left.
it.each(backends)("runs long loops in a 16 MB heap and exits, on $name", async ({ name }) => {
  const rounds = name === "tail-opt" ? 1_000_000 : 120_000;
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ["--max-old-space-size=16", script, name, `${rounds}`],
    { timeout: 110_000 },
  );
  expect(JSON.parse(stdout)).toEqual({ scopes: rounds, sleeps: rounds, messages: rounds });
});
