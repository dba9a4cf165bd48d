/**
 * `⟨l1, …, ln | μ⟩`, or a closed row if it has no tail. A label may occur more than once. Labels
 * are kept sorted, which makes equivalent rows equal and is the order of an evidence vector.
 */
export interface Row {
  readonly kind: "row";
  readonly labels: readonly string[];
  readonly tail: string | undefined;
}

/** What an expression needs of its context (definition 2). `undefined` is ⊥: it needs nothing. */
export type Requirement = Row | undefined;

export function row(labels: readonly string[], tail?: string): Row {
  return { kind: "row", labels: labels.length > 1 ? labels.toSorted() : labels, tail };
}

export const TOTAL: Row = row([]);

export function extend(labels: readonly string[], rest: Row): Row {
  return labels.length === 0 ? rest : row([...labels, ...rest.labels], rest.tail);
}

/** The labels of `labels` that are left when each of `removed` has cancelled one. */
export function without(labels: readonly string[], removed: readonly string[]): readonly string[] {
  if (labels.length === 0 || removed.length === 0) return labels;
  const counts = new Map<string, number>();
  for (const label of removed) counts.set(label, (counts.get(label) ?? 0) + 1);
  return labels.filter((label) => {
    const count = counts.get(label) ?? 0;
    counts.set(label, count - 1);
    return count <= 0;
  });
}

export function sameRow(a: Row, b: Row): boolean {
  return (
    a.tail === b.tail &&
    a.labels.length === b.labels.length &&
    a.labels.every((label, index) => label === b.labels[index])
  );
}

/** Whether `open` and `under` lead from one row to the other. */
export function opensTo(from: Row, to: Row): boolean {
  return from.tail === undefined && without(from.labels, to.labels).length === 0;
}

/**
 * The least upper bound of two requirements that have some upper bound. Nothing is above a row
 * with a tail but itself, so such a row is the bound.
 */
export function join(a: Requirement, b: Requirement): Requirement {
  if (!a || !b) return a ?? b;
  if (a.tail !== undefined) return a;
  return b.tail !== undefined ? b : extend(without(b.labels, a.labels), a);
}
