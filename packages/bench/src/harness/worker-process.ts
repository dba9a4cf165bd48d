import { type ChildProcess, fork } from "node:child_process";
import { groupOf, OWN_GROUP } from "./process-group.js";
import { type Commands, Failure, type Reply } from "./protocol.js";

/** For the harness's own code, which the user's time limit is not about. */
export const STARTUP_SECONDS = 120;

function describeExit(code: number | null, signal: string | null, stderr: string): string {
  if (stderr.includes("out of memory")) return "the process ran out of memory";
  if (signal) return `the process was ended by ${signal}`;
  return `the process exited with code ${code} before it had a result; was process.exit called?`;
}

/** A measuring process, as the harness sees it. What it prints is discarded. */
export class WorkerProcess {
  private readonly child: ChildProcess;
  private readonly closed: Promise<void>;
  private pending?: { resolve(value: unknown): void; reject(error: unknown): void };
  /** Why the process can serve no more commands. */
  private end?: { readonly reason: unknown };

  constructor(signal: AbortSignal) {
    signal.throwIfAborted();
    this.child = fork(new URL("./worker.js", import.meta.url), {
      execArgv: ["--expose-gc"],
      stdio: ["ignore", "ignore", "pipe", "ipc"],
      detached: OWN_GROUP,
    });

    let stderr = "";
    this.child.stderr?.on("data", (chunk) => {
      stderr = `${stderr}${chunk}`.slice(-10_000);
    });
    this.child.on("message", (reply: Reply | null) => {
      if (reply?.from !== "reprise-bench") return;
      if (reply.status === "ok") this.pending?.resolve(reply.value);
      else this.kill(new Failure(reply.status, reply.message));
    });

    const abort = (): void => this.kill(signal.reason);
    signal.addEventListener("abort", abort);
    this.closed = new Promise((resolve) => {
      const finish = (message: string): void => {
        this.kill(new Failure("crash", message));
        signal.removeEventListener("abort", abort);
        this.child.stderr?.destroy();
        resolve();
      };
      this.child.on("error", (error) => finish(`the process failed: ${error.message}`));
      // Not "close": a process that the program started may hold standard error open.
      this.child.on("exit", (code, by) =>
        setImmediate(() => finish(describeExit(code, by, stderr))),
      );
    });
  }

  /** Any failure ends the process: what a failed program left in it cannot be trusted. */
  async call<Name extends keyof Commands>(
    limitSeconds: number,
    command: Name,
    ...args: Parameters<Commands[Name]>
  ): Promise<Awaited<ReturnType<Commands[Name]>>> {
    if (this.end) throw this.end.reason;
    const late = new Failure(
      "timeout",
      `did not finish within the time limit of ${limitSeconds} s`,
    );
    const timer = setTimeout(() => this.kill(late), limitSeconds * 1000);
    try {
      return await new Promise<never>((resolve, reject) => {
        this.pending = { resolve: resolve as (value: unknown) => void, reject };
        // A message that cannot be sent means that the process has gone, which "exit" reports.
        this.child.send({ command, args }, () => {});
      });
    } finally {
      clearTimeout(timer);
      this.pending = undefined;
    }
  }

  /** Resolves when the process has gone. */
  stop(): Promise<void> {
    this.kill(new Failure("crash", "the process was stopped"));
    return this.closed;
  }

  private kill(reason: unknown): void {
    if (this.end) return;
    this.end = { reason };
    const { pid } = this.child;
    try {
      // SIGKILL, because a process in an endless loop never runs a signal handler.
      if (pid !== undefined) process.kill(groupOf(pid), "SIGKILL");
    } catch (error) {
      // A group whose processes have all exited is ESRCH on Linux, and can be EPERM on macOS.
      if (!["ESRCH", "EPERM"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
    }
    this.pending?.reject(reason);
  }
}
