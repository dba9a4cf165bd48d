import { comparableCells, conditionsOf, isTimed, sizesOf, systemsOf } from "../results/cells.js";
import type { Cell, Results, WorkloadRecord } from "../results/results.js";
import { timeOf } from "../results/statistics.js";
import { builtInWorkload } from "../workloads/catalog.js";
import type { PublishedTimes } from "../workloads/workload.js";
import { formatCell, formatCount, formatFactor, formatSeconds } from "./format.js";
import { type Section, unlessEmpty } from "./section.js";

/** The published times that fall on some of these sizes. */
export function publishedAt(workload: WorkloadRecord, sizes: readonly number[]): PublishedTimes[] {
  const published = workload.origin === "built-in" && builtInWorkload(workload.name)?.published;
  return (published || []).filter(({ seconds }) => sizes.some((size) => size in seconds));
}

/** One line for each distinct failure, naming the cells that share it. */
export function describeFailures(results: Results, cells: readonly Cell[]): string[] {
  const failed = cells.filter((cell) => !isTimed(cell));
  const causeOf = ({ status, message }: Cell): string =>
    `${status}: ${message ?? "no cause given"}`;
  return [...new Set(failed.map(causeOf))].map((cause) => {
    const sharing = failed.filter((cell) => causeOf(cell) === cause);
    const systems = systemsOf(results, sharing).join(", ");
    const sizes = sizesOf(sharing).map(formatCount).join(" and ");
    const seasoned = sharing.every(({ condition }) => condition === "seasoned") ? ", seasoned" : "";
    return `${systems} at size ${sizes}${seasoned}: ${cause}`;
  });
}

/**
 * The table of one workload. The few seasoned cells behind the targets are shown with those, so a
 * condition gets rows here only if it covers every cell.
 */
export function workloadSection(results: Results, workload: WorkloadRecord): Section[] {
  const cells = comparableCells(results, workload.name);
  const sizes = sizesOf(cells);
  const groups = conditionsOf(cells).map((one) =>
    cells.filter(({ condition }) => condition === one),
  );
  const shown = groups.filter((group) => groups.every((other) => group.length >= other.length));
  const top = sizes.at(-1);
  const hasNative = cells.some(({ system }) => system === "native");

  const measuredRows = shown.flatMap((group) =>
    systemsOf(results, group).map((system) => {
      const at = (size: number | undefined, name = system): Cell | undefined =>
        group.find((cell) => cell.system === name && cell.size === size);
      const [own, native] = [at(top), at(top, "native")];
      const multiple =
        isTimed(own) && isTimed(native) ? formatFactor(timeOf(own) / timeOf(native)) : "";
      const { condition } = group[0];
      return [
        condition === "fresh" ? system : `${system}, ${condition}`,
        ...sizes.map((size) => formatCell(at(size))),
        ...(hasNative ? [multiple] : []),
      ];
    }),
  );
  const publishedRows = publishedAt(workload, sizes).map(({ label, seconds }) => [
    label,
    ...sizes.map((size) => (size in seconds ? formatSeconds(seconds[size]) : "")),
    ...(hasNative ? [""] : []),
  ]);

  return unlessEmpty({
    title: workload.name,
    lead: `${workload.summary}.`,
    table: {
      header: [workload.unit, ...sizes.map(formatCount), ...(hasNative ? ["× native"] : [])],
      rows: [...measuredRows, ...publishedRows],
      figuresFrom: 1,
    },
    notes: describeFailures(results, cells),
  });
}
