import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compileModule } from "../harness/compile-module.js";
import { type CompiledModule, Failure } from "../harness/protocol.js";
import { STARTUP_SECONDS, WorkerProcess } from "../harness/worker-process.js";
import { UsageError } from "../usage-error.js";
import { builtInWorkload } from "../workloads/catalog.js";
import type { WorkloadDescription } from "../workloads/workload.js";

export interface UserModule {
  readonly compiled: CompiledModule;
  readonly workloads: readonly WorkloadDescription[];
}

/** Compiles a module and asks what it exports. Its code never runs in the harness's own process. */
export async function openModule(
  path: string,
  timeLimit: number,
  signal: AbortSignal,
): Promise<UserModule> {
  const folder = mkdtempSync(join(tmpdir(), "reprise-bench-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  const compiled = await compileModule(path, folder).catch((error) => {
    if (!(error instanceof UsageError) || !builtInWorkload(path)) throw error;
    throw new UsageError(`${error.message} For the built-in workload, write --workloads ${path}.`);
  });

  const worker = new WorkerProcess(signal);
  try {
    await worker.call(STARTUP_SECONDS, "start");
    return { compiled, workloads: await worker.call(timeLimit, "loadModule", compiled) };
  } catch (error) {
    throw error instanceof Failure
      ? new UsageError(`Cannot load ${path}: ${error.message}`)
      : error;
  } finally {
    await worker.stop();
  }
}
