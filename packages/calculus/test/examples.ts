import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export interface Example {
  /** Such as `tutorial/collect.eff`. */
  readonly name: string;
  readonly path: string;
  readonly source: string;
  /** From the file's `# Result:` line, or else its `# Error:` line. */
  readonly result: string | undefined;
  readonly error: string | undefined;
}

const ROOT = fileURLToPath(new URL("../examples", import.meta.url));

export const PAPERS = readdirSync(ROOT);

export function examplesOf(paper: string): Example[] {
  return readdirSync(join(ROOT, paper))
    .filter((file) => file.endsWith(".eff"))
    .map((file) => {
      const path = join(ROOT, paper, file);
      const source = readFileSync(path, "utf8");
      const stated = (label: string) => new RegExp(`^# ${label}: (.*)$`, "m").exec(source)?.[1];
      return {
        name: `${paper}/${file}`,
        path,
        source,
        result: stated("Result"),
        error: stated("Error"),
      };
    });
}
