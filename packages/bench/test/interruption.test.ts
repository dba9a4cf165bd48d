import { spawnSync } from "node:child_process";
import { describe, expect, it, vi } from "vitest";
import { Folder, flat } from "./command.js";

const MODULE = `
  import { spawn } from "node:child_process";
  import { writeFileSync } from "node:fs";
  import { pure, sync } from "@reprise/core";
  export default {
    first: pure(1),
    endless: sync(() => {
      const started = spawn("sleep", ["20"]);
      writeFileSync("pids", process.pid + " " + started.pid);
      for (;;);
    }),
  };`;

/** A process that has ended may linger as a zombie until something collects it. */
function isRunning(pid: string): boolean {
  const state = spawnSync("ps", ["-o", "stat=", "-p", pid], { encoding: "utf8" }).stdout.trim();
  return state !== "" && !state.startsWith("Z");
}

async function reachEndlessLoop(flags: string) {
  const folder = new Folder({ "mine.js": MODULE, "out.json": "the old results" });
  const { child, outcome } = folder.start(
    `mine.js --quick -s tail-opt --json out.json ${flags}`.trim(),
    {
      TMPDIR: folder.root,
    },
  );
  await vi.waitFor(() => expect(folder.read("pids")).toMatch(/\d+ \d+/), 60_000);
  const pids = folder.read("pids").split(" ");
  expect(pids.filter(isRunning)).toEqual(pids);
  const allGone = () => vi.waitFor(() => expect(pids.filter(isRunning)).toEqual([]), 10_000);
  return { folder, child, outcome, allGone };
}

describe.runIf(process.platform !== "win32")("with a program in an endless loop", () => {
  it("Ctrl-C prints and saves what was measured, and leaves no process", async () => {
    const { folder, child, outcome, allGone } = await reachEndlessLoop("--report out.html");
    child.kill("SIGINT");
    // npm passes the signal on, so under `npm start` it comes twice.
    child.kill("SIGINT");
    const { code, stdout } = await outcome;
    expect(code).toBe(130);
    expect(flat(stdout)).toMatch(/== first ==.* tail-opt \d.*The run was interrupted/);
    expect(folder.results("out.json")).toMatchObject({
      complete: false,
      cells: [{ workload: "first", status: "ok" }],
    });
    expect(folder.read("out.html")).toContain("The run was interrupted");
    await allGone();
  });

  it("an interruption before any result leaves an older file alone", async () => {
    const { folder, child, outcome } = await reachEndlessLoop("-w endless");
    child.kill("SIGTERM");
    expect((await outcome).code).toBe(143);
    expect(folder.read("out.json")).toBe("the old results");
  });

  it("killing the command outright leaves no process either", async () => {
    const { child, allGone } = await reachEndlessLoop("-w endless");
    child.kill("SIGKILL");
    await allGone();
  });
});
