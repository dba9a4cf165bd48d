import { backendsOf, cellsWhere, findCell, isTimed } from "../results/cells.js";
import type { Cell, Results } from "../results/results.js";
import { type Estimate, pairedRatio, sideOf, timeOf } from "../results/statistics.js";
import { builtInWorkload, WORKLOADS } from "../workloads/catalog.js";
import {
  LIBHANDLER_SLOWDOWN,
  THESIS_COROUTINE,
  THESIS_FREE,
  THESIS_NATIVE,
} from "../workloads/published.js";
import { formatCount, formatFactor, formatRatio } from "./format.js";
import { isBuiltIn, type MeasuredRatio, measureRatio, type Ratio } from "./ratio.js";
import { type Section, unlessEmpty } from "./section.js";

interface Finding extends Ratio {
  readonly against: string;
  /** The thesis's ratio at its largest size. */
  readonly published: number;
  /** Whether the thesis claims that the ratio is no more than this, and not who wins. */
  readonly ceiling?: number;
}

const freeOverCoroutine = (workload: string, published: number): Finding => ({
  workload,
  system: "textbook-free",
  against: "coroutine",
  published,
});

export const FINDINGS: readonly Finding[] = [
  freeOverCoroutine("onestate", 9.7),
  freeOverCoroutine("multistate", 0.32),
  freeOverCoroutine("looper", 8.8),
  freeOverCoroutine("same_fringe", 19.9),
  {
    workload: "same_fringe",
    system: "coroutine",
    against: "native",
    published: 1.56,
    ceiling: 1.6,
  },
];

const COUNTERPARTS: Readonly<Record<string, string>> = {
  "textbook-free": THESIS_FREE,
  coroutine: THESIS_COROUTINE,
  native: THESIS_NATIVE,
};

/** A finding reproduces if the same system wins, by a ratio within a factor of 2 of the thesis's. */
function reproduces({ system, against, published, ceiling }: Finding, ours: Estimate): string {
  const side = sideOf(ours, ceiling ?? 1);
  if (ceiling) return { below: "yes", above: "no", across: "within the noise" }[side];
  if (side === "across") {
    const couldAgree = ours.high >= published / 2 && ours.low <= published * 2;
    return couldAgree ? "within the noise" : "no: neither is clearly faster";
  }
  if ((side === "above") !== published > 1) {
    return `no: ${side === "above" ? against : system} is faster`;
  }
  const lead = published > 1 ? ours.value / published : published / ours.value;
  if (lead >= 0.5 && lead <= 2) return "yes";
  return `in part: the same winner, by ${lead < 1 ? "less" : "more"}`;
}

function againstPublished(cell: Cell): string | undefined {
  const published = builtInWorkload(cell.workload)?.published?.find(
    ({ label }) => label === COUNTERPARTS[cell.system],
  )?.seconds[cell.size];
  return published
    ? `${cell.system} runs at ${formatFactor(published / timeOf(cell))}×`
    : undefined;
}

/** Which side of a ratio moved, from the thesis's machine and engine to these. */
function explain({ numerator, denominator }: MeasuredRatio): string[] {
  const [first, second] = [numerator, denominator].map(againstPublished);
  return first && second
    ? [`${numerator.workload}: ${first} its published speed, and ${second}.`]
    : [];
}

function thesisSection(results: Results): Section[] {
  const rows: string[][] = [];
  const notes: string[] = [];
  for (const finding of FINDINGS) {
    const measured = measureRatio(results, finding, "fresh");
    if (!measured) continue;
    const { estimate, numerator } = measured;
    const outcome = estimate ? reproduces(finding, estimate) : "no verdict: a cell failed";
    rows.push([
      `${finding.workload} ${formatCount(numerator.size)}`,
      `${finding.system} ÷ ${finding.against}`,
      `${finding.published}×`,
      estimate ? formatRatio(estimate) : "",
      outcome,
    ]);
    if (estimate && outcome !== "yes") notes.push(...explain(measured));
  }
  if (rows.some((row) => /^(no:|in part)/.test(row[4]))) {
    notes.push(
      "The thesis puts the free monad's time down to the cost of closures in Lua. V8's closures " +
        "are cheap, and its generators are not stackful, so a coroutine must be built from them.",
    );
  }
  return unlessEmpty({
    title: "The thesis's findings",
    lead:
      'Satoru Kawahara, "A new implementation of algebraic effects using coroutines", measured ' +
      "on LuaJIT at its largest sizes.",
    table: { header: ["work", "ratio of times", "thesis", "here", "reproduces"], rows },
    notes,
  });
}

function libhandlerSection(results: Results): Section[] {
  const backends = backendsOf(results);
  const rows = Object.entries(LIBHANDLER_SLOWDOWN).flatMap(([workload, published]) => {
    const ours = backends.map((system) => {
      const figure = measureRatio(
        results,
        { workload, system, against: "native" },
        "fresh",
      )?.estimate;
      return figure ? formatRatio(figure) : "";
    });
    return ours.some(Boolean) ? [[workload, published, ...ours]] : [];
  });
  return unlessEmpty({
    title: "The counter, as a multiple of a native loop",
    lead: 'Beside libhandler, from Daan Leijen, "Implementing Algebraic Effects in C".',
    table: { header: ["workload", "libhandler", ...backends], rows, figuresFrom: 1 },
  });
}

function sharingSection(results: Results): Section[] {
  const backends = backendsOf(results);
  const rows = WORKLOADS.flatMap(({ name: workload, spellingOf }) => {
    if (!spellingOf || !workload.endsWith("_flatmap") || !isBuiltIn(results, workload)) return [];
    const gains = backends.map((system) => {
      const pairs = cellsWhere(results, { workload, system, condition: "fresh" }).flatMap(
        (shared) => {
          const replayed = findCell(results, { ...shared, workload: spellingOf });
          return isTimed(shared) && isTimed(replayed) ? [pairedRatio(replayed, shared)] : [];
        },
      );
      const largest = pairs.at(-1);
      return largest ? formatRatio(largest) : "";
    });
    return gains.some(Boolean) ? [[spellingOf, ...gains]] : [];
  });
  return unlessEmpty({
    title: "Search: how much faster flatMap is than generators",
    lead:
      "At the largest size. A generator is replayed for each resumption after the first; " +
      "free-monad and cps-trail share flatMap frames instead.",
    table: { header: ["workload", ...backends], rows, figuresFrom: 1 },
  });
}

export function findingSections(results: Results): Section[] {
  return [thesisSection, libhandlerSection, sharingSection].flatMap((section) => section(results));
}
