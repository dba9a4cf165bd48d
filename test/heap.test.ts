import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { cases } from "@reprise/conformance";
import { expect, test } from "vitest";

const script = fileURLToPath(new URL("heap-child.js", import.meta.url));

function inSmallHeap(...args: string[]): Promise<{ ok: boolean; stdout: string; stderr: string }> {
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      ["--max-old-space-size=64", script, ...args],
      (error, stdout, stderr) => resolve({ ok: error === null, stdout, stderr }),
    );
  });
}

const titles = cases.filter(({ scale }) => scale === "constant-space").map(({ title }) => title);

test.each(["coroutine", "free-monad", "cps-trail", "tail-opt"])(
  "%s runs the constant-space cases in a 64 MB heap",
  async (name) => {
    const { ok, stdout, stderr } = await inSmallHeap(name);
    expect(stdout.trim().split("\n"), stderr).toEqual(titles);
    expect(ok, stderr).toBe(true);
  },
);

test("a program that keeps a frame for each of a million operations does not fit", async () => {
  const { ok, stderr } = await inSmallHeap("tail-opt", "leak");
  expect(ok).toBe(false);
  expect(stderr).toContain("out of memory");
});
