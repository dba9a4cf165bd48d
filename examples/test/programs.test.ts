// Each example as a user runs it, in a process of its own, with the one import changed.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readdir, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { build } from "esbuild";
import { afterAll, describe, expect, it } from "vitest";
import { backends } from "./backends.js";

const examples = fileURLToPath(new URL("..", import.meta.url));
const folder = await mkdtemp(join(tmpdir(), "reprise-examples-"));
afterAll(() => rm(folder, { recursive: true }));

describe.each(backends)("the examples, on $name", ({ name }) => {
  async function compile(entry: string): Promise<string> {
    const outfile = join(folder, name, `${entry}.mjs`);
    await build({
      absWorkingDir: examples,
      entryPoints: [entry],
      alias: { "@reprise/tail-opt": `@reprise/${name}` },
      // The built packages, and not the sources to which the root tsconfig.json points.
      tsconfigRaw: {},
      bundle: true,
      platform: "node",
      format: "esm",
      outfile,
    });
    return outfile;
  }

  async function output(entry: string): Promise<string> {
    const execute = promisify(execFile);
    return (await execute(process.execPath, [await compile(entry)], { timeout: 60_000 })).stdout;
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

  it("serves notes from files, and exits by itself on SIGTERM", async () => {
    const notes = join(folder, name, "notes");
    const service = spawn(process.execPath, [await compile("notes-service/main.ts")], {
      env: { PORT: "0", NOTES: notes },
      timeout: 60_000,
      killSignal: "SIGKILL",
    });
    const exited = once(service, "exit");
    try {
      const [line] = await once(service.stdout, "data");
      const url = `http://127.0.0.1:${/:(\d+)\n/.exec(`${line}`)?.[1]}/notes/shopping`;
      expect((await fetch(url)).status).toBe(404);
      await fetch(url, { method: "PUT", body: "milk" });
      expect(await (await fetch(url)).text()).toBe("milk");
      expect(await readdir(notes)).toEqual(["shopping"]);
    } finally {
      service.kill("SIGTERM");
    }
    expect(await exited).toEqual([0, null]);
  });
});
