import { once } from "node:events";
import { Worker } from "node:worker_threads";

/** A process group of its own lets one signal end a process and all that it has started. */
export const OWN_GROUP = process.platform !== "win32";

/** What to signal in order to end a measuring process. */
export function groupOf(pid: number): number {
  return OWN_GROUP ? -pid : pid;
}

/**
 * Ends this process if the harness is killed outright and cannot do so itself. It takes a thread,
 * because the main one may be in a loop that never ends.
 */
export async function dieWithParent(): Promise<void> {
  const watch = `
    setInterval(() => {
      try {
        process.kill(${process.ppid}, 0);
        if (process.ppid === ${process.ppid}) return;
      } catch {}
      process.kill(${groupOf(process.pid)}, "SIGKILL");
    }, 500);
    require("node:worker_threads").parentPort.postMessage("watching");`;
  const thread = new Worker(watch, { eval: true, execArgv: [] });
  process.on("disconnect", () => process.kill(groupOf(process.pid), "SIGKILL"));
  // A thread that is still starting would compete with the first measurement.
  await once(thread, "message");
  thread.unref();
}
