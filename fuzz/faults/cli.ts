// `npm run fuzz:faults`: plants each fault in turn, and tabulates how soon each generator finds it.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type GeneratorName, readOptions } from "../options.js";
import { FAULTS } from "./faults.js";
import { bundle, planted } from "./plant.js";
import { type Trial, tryBundle } from "./try-bundle.js";

const { programs, seed, generators } = readOptions({ programs: 5000, seed: 1 });

function row(cells: readonly string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

function cell(trial: Trial): string {
  if (trial.verdict === "agrees") return "missed";
  return trial.programs.toLocaleString("en-US") + (trial.verdict === "hangs" ? " (hangs)" : "");
}

async function tabulate(file: string): Promise<void> {
  const finds = new Map<GeneratorName, number[]>(generators.map((name) => [name, []]));
  let found = 0;
  row(["package", "fault", ...generators]);
  row(["---", "---", ...generators.map(() => "---:")]);
  for (const fault of FAULTS) {
    await bundle(fault, file);
    const trials: Trial[] = [];
    for (const name of generators) {
      const trial = await tryBundle(file, name, programs, seed);
      trials.push(trial);
      if (trial.verdict !== "agrees") finds.get(name)?.push(trial.programs);
    }
    if (trials.some(({ verdict }) => verdict !== "agrees")) found++;
    row([fault.file.split("/")[0], fault.mistake, ...trials.map(cell)]);
  }

  // A find counts only if the same programs agree when nothing is planted.
  await bundle(undefined, file);
  for (const [name, counts] of finds) {
    const control = await tryBundle(file, name, Math.max(1, ...counts), seed);
    if (control.verdict === "agrees") continue;
    const command = `npm run fuzz -- --generator ${name} --seed ${seed}`;
    throw new Error(`Program ${control.programs} ${control.verdict} with no fault: see ${command}`);
  }
  const each = [...finds].map(([name, counts]) => `${name} ${counts.length}`).join(", ");
  console.log(
    `\nFound ${found} of ${FAULTS.length} (${each}) within ${programs} programs, seed ${seed}.`,
  );
}

// A patch that no longer applies stops the command before it has spent any time.
for (const fault of FAULTS) planted(fault);
const folder = mkdtempSync(join(tmpdir(), "reprise-faults-"));
try {
  await tabulate(join(folder, "trial.mjs"));
} finally {
  rmSync(folder, { recursive: true });
}
