// Bundles the packages' sources with one fault in them. The work tree is only read.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build, type Plugin } from "esbuild";
import type { Fault } from "./faults.js";

function pathOf(relative: string): string {
  return fileURLToPath(new URL(relative, import.meta.url));
}

/** The text of the fault's file, with the fault in it. */
export function planted({ file, mistake, sound, faulty }: Fault): string {
  const pieces = readFileSync(pathOf(`../../packages/${file}`), "utf8").split(sound);
  if (pieces.length === 2) return pieces.join(faulty);
  throw new Error(
    `The fault "${mistake}" no longer applies: ${file} has "${sound}" ${pieces.length - 1} times, not once. Update fuzz/faults/faults.ts.`,
  );
}

/** Writes trial.ts and all that it imports to `outfile`, with the fault if one is given. */
export async function bundle(fault: Fault | undefined, outfile: string): Promise<void> {
  let applied = false;
  const plugin: Plugin = {
    name: "plant",
    setup({ onLoad }) {
      onLoad({ filter: /\.ts$/ }, ({ path }) => {
        if (!fault || path !== pathOf(`../../packages/${fault.file}`)) return undefined;
        applied = true;
        return { contents: planted(fault), loader: "ts" };
      });
    },
  };
  await build({
    entryPoints: [pathOf("trial.ts")],
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    // Its `paths` lead each package's name to its sources.
    tsconfig: pathOf("../../tsconfig.json"),
    plugins: [plugin],
    logLevel: "silent",
  });
  if (fault && !applied) throw new Error(`${fault.file} is not in the bundle.`);
}
