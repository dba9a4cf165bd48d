import { spawn } from "node:child_process";
import type { GeneratorName } from "../options.js";

/** No program takes anything like this long on a sound backend. */
const SILENCE_MS = 20_000;

export interface Trial {
  readonly verdict: "agrees" | "differs" | "hangs";
  /** How many programs were run, with the one that differs or hangs. */
  readonly programs: number;
}

/** Runs a bundle of trial.ts. */
export function tryBundle(
  file: string,
  generator: GeneratorName,
  programs: number,
  seed: number,
): Promise<Trial> {
  return new Promise((resolve, reject) => {
    const options = [`--generator=${generator}`, `--programs=${programs}`, `--seed=${seed}`];
    const child = spawn(process.execPath, ["--max-old-space-size=512", file, ...options]);
    const watchdog = setTimeout(() => child.kill(), SILENCE_MS);
    let output = "";
    let errors = "";
    child.stdout.on("data", (data) => {
      output += data;
      watchdog.refresh();
    });
    child.stderr.on("data", (data) => {
      errors += data;
    });
    child.on("close", () => {
      clearTimeout(watchdog);
      const agreed = output.lastIndexOf(".") + 1;
      const verdict = output.slice(agreed);
      if (verdict === "agrees") resolve({ verdict, programs: agreed });
      else if (verdict === "differs") resolve({ verdict, programs: agreed + 1 });
      else if (child.killed || errors.includes("heap out of memory")) {
        resolve({ verdict: "hangs", programs: agreed + 1 });
      } else reject(new Error(`The trial of ${generator} crashed:\n${errors}`));
    });
  });
}
