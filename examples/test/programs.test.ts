// Each example as a user runs it, in a process of its own, with the one import changed,
// and built with the compiler and without it.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readFile, rm, symlink } from "node:fs/promises";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import reprise from "@reprise/compiler/esbuild";
import { build, type Plugin } from "esbuild";
import { afterAll, describe, expect, it } from "vitest";
import { backends } from "./backends.js";
import { needsSqlite } from "./needs-sqlite.js";

const WAYS = ["uncompiled", "compiled"] as const;
type Way = (typeof WAYS)[number];

const examples = fileURLToPath(new URL("..", import.meta.url));
const folder = await mkdtemp(join(tmpdir(), "reprise-examples-"));
await symlink(join(examples, "../node_modules"), join(folder, "node_modules"), "junction");
afterAll(() => rm(folder, { recursive: true }));

describe.each(backends)("the examples, on $name", ({ name }) => {
  // An alias would take tail-opt's runtime along, which compiled code imports on every backend.
  const backend: Plugin = {
    name: "backend",
    setup: ({ onResolve }) =>
      onResolve({ filter: /^@reprise\/tail-opt$/ }, () => ({
        path: createRequire(import.meta.url).resolve(`@reprise/${name}`),
      })),
  };

  async function bundle(entry: string, how: Way): Promise<string> {
    const outfile = join(folder, name, how, `${entry}.mjs`);
    await build({
      absWorkingDir: examples,
      entryPoints: [entry],
      plugins: how === "compiled" ? [backend, reprise()] : [backend],
      // The built packages, and not the sources to which the root tsconfig.json points.
      tsconfigRaw: {},
      bundle: true,
      external: ["better-sqlite3", "@opentelemetry/*", "zod"],
      platform: "node",
      format: "esm",
      outfile,
      logLevel: "error",
    });
    // esbuild heads each module with its path.
    const own = (await readFile(outfile, "utf8"))
      .split(/^(?=\/\/ \S+\.[jt]s$)/m)
      .filter((module) => /^\/\/ \w/.test(module));
    expect(/\bfx(\$out)?\d*\(function\*/.test(own.join(""))).toBe(how === "uncompiled");
    return outfile;
  }

  /** What it prints, which must be the same both ways. */
  async function output(entry: string): Promise<string> {
    const execute = promisify(execFile);
    const [uncompiled, compiled] = await Promise.all(
      WAYS.map(async (how) =>
        execute(process.execPath, [await bundle(entry, how)], { timeout: 60_000 }),
      ),
    );
    expect(compiled).toEqual(uncompiled);
    return uncompiled.stdout;
  }

  it("solves the zebra puzzle, which has one solution", async () => {
    expect(await output("zebra.ts")).toBe(
      "The Norwegian drinks water, and the Japanese owns the zebra.\n",
    );
  });

  it("finds the chance of a burglary exactly, and nearly by sampling", async () => {
    const [sampled, exact] = ((await output("burglary.ts")).match(/[\d.]+/g) ?? []).map(Number);
    const withBurglar = 0.1 * (0.05 + 0.85 * 0.9);
    const without = 0.9 * (0.05 + 0.85 * (0.2 * 0.3 + 0.8 * 0.01));
    expect(exact).toBeCloseTo(withBurglar / (withBurglar + without), 4);
    expect(sampled).toBeCloseTo(exact, 1);
  });

  // The service's other tests run its parts both ways on every backend.
  it.for(name === "tail-opt" ? WAYS : WAYS.slice(0, 1))(
    "serves notes, and prints its last spans on SIGTERM, %s",
    async (how, { skip }) => {
      needsSqlite(skip);
      const service = spawn(process.execPath, [await bundle("notes-service/main.ts", how)], {
        env: { PORT: "0", NOTES: join(folder, name, how, "notes.db") },
        timeout: 60_000,
        killSignal: "SIGKILL",
      });
      const closed = once(service, "close");
      let printed = "";
      service.stdout.on("data", (text) => (printed += text));
      try {
        await Promise.race([once(service.stdout, "data"), closed]);
        const url = `${/http:\S+/.exec(printed)?.[0]}/notes`;
        const note = { name: "shopping", text: "milk" };
        const headers = { "content-type": "application/json" };
        expect((await fetch(`${url}/shopping`)).status).toBe(404);
        await fetch(url, { method: "POST", headers, body: JSON.stringify([note]) });
        expect(await (await fetch(`${url}/shopping`)).json()).toEqual(note);
      } finally {
        service.kill("SIGTERM");
      }
      expect(await closed).toEqual([143, null]);
      expect(printed).toContain("name: 'Notes.commit'");
    },
  );
});
