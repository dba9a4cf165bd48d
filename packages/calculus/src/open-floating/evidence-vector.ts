import type { Row } from "./rows.js";
import { showRow } from "./show-type.js";

/** An effect that the whole program leaves unhandled has evidence too, with no handler in it. */
export interface Evidence<H> {
  readonly label: string;
  readonly handler: H | undefined;
}

/** One entry for each label of the current row: sorted by label, and then innermost first. */
export type Vector<H> = readonly Evidence<H>[];

function misfit<H>(vector: Vector<H>, row: Row): TypeError {
  const labels = vector.map(({ label }) => label).join(", ");
  return new TypeError(
    `The evidence ⟪${labels}⟫ does not fit ${showRow(row)}: the term is ill typed.`,
  );
}

/** A closed row fixes the position of a label. Behind a tail, any labels may come before it. */
function indexOf<H>(vector: Vector<H>, row: Row, label: string): number {
  const index =
    row.tail === undefined
      ? row.labels.indexOf(label)
      : vector.findIndex((evidence) => evidence.label === label);
  if (vector[index]?.label !== label) throw misfit(vector, row);
  return index;
}

function checkLength<H>(vector: Vector<H>, row: Row): void {
  if (row.tail === undefined && row.labels.length !== vector.length) throw misfit(vector, row);
}

export function evidenceFor<H>(vector: Vector<H>, row: Row, label: string): H | undefined {
  checkLength(vector, row);
  return vector[indexOf(vector, row, label)]?.handler;
}

/** The vector inside a handler of `labels`, from the vector of `row` outside it. */
export function insert<H>(
  vector: Vector<H>,
  row: Row,
  labels: readonly string[],
  handler: H,
): Vector<H> {
  checkLength(vector, row);
  const all: Evidence<H>[] = [...labels.map((label) => ({ label, handler })), ...vector];
  // The sort is stable, so the new evidence stays ahead of older evidence for the same label.
  return all.sort((a, b) => (a.label < b.label ? -1 : a.label > b.label ? 1 : 0));
}

/** An adjustment: from the vector of `row`, the innermost evidence for each label of `part`. */
export function select<H>(vector: Vector<H>, row: Row, part: Row): Vector<H> {
  checkLength(vector, row);
  let index = 0;
  return part.labels.map((label, position) => {
    index = label === part.labels[position - 1] ? index + 1 : indexOf(vector, row, label);
    const evidence = vector[index];
    if (evidence?.label !== label) throw misfit(vector, row);
    return evidence;
  });
}
