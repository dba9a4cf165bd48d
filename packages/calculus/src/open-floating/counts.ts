import type { Program } from "../language/syntax.js";
import { elaborate } from "./elaborate.js";
import { type Counts, runWithEvidence } from "./evidence.js";
import { floatOpens } from "./float.js";
import { onTerms, rewrite, type TypedProgram } from "./terms.js";

export interface Measurement extends Counts {
  /** Occurrences of `open` and `under` in the text. */
  readonly sites: number;
}

export function measure(program: TypedProgram): Measurement {
  let sites = 0;
  const by = onTerms((term) => {
    if (term.kind === "open" || term.kind === "under") sites++;
    return rewrite(term, by);
  });
  by.term(program.body);
  return { sites, ...runWithEvidence(program).counts };
}

const COLUMNS = ["sites", "adjustments", "replays", "searches"] as const;
const WIDTH = 12;

/** The counts of a program in the three forms that section 3.3.3 compares, as a table. */
export function showCounts(program: Program): string {
  const opened = elaborate(program);
  const forms = {
    polymorphic: elaborate(program, "polymorphic"),
    opened,
    floated: floatOpens(opened),
  };
  const line = (name: string, cells: readonly (string | number)[]): string =>
    name.padEnd(WIDTH) + cells.map((cell) => String(cell).padStart(WIDTH)).join("");
  const lines = Object.entries(forms).map(([name, form]) => {
    const counts = measure(form);
    return line(
      name,
      COLUMNS.map((column) => counts[column]),
    );
  });
  return [line("form", COLUMNS), ...lines].join("\n");
}
