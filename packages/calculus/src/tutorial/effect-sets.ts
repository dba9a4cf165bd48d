// The sets Δ of Fig. 6 are found by constraints, all of one form: those operations of one set that
// are in a mask are also in another set. A set of operations is a bigint with a bit for each.
import type { Budget } from "../language/primitives.js";
import type { Location } from "../language/syntax.js";

export interface EffectSet {
  /** The depth of the outermost `let` whose context mentions it. */
  level: number;
  /** Set once it is unified with another. */
  same?: EffectSet;
}

export interface Flow {
  readonly from: EffectSet;
  readonly to: EffectSet;
  readonly mask: bigint;
  readonly at: Location;
}

export const EVERY_OPERATION = -1n;

/** A flow from here is a lower bound. */
export const FULL: EffectSet = { level: 0 };

/** A flow to here is an upper bound: nothing may arrive. */
export const EMPTY: EffectSet = { level: 0 };

export function representative(set: EffectSet): EffectSet {
  let root = set;
  while (root.same) root = root.same;
  if (root !== set) set.same = root;
  return root;
}

export function unifySets(left: EffectSet, right: EffectSet): void {
  const [a, b] = [representative(left), representative(right)];
  if (a === b) return;
  if (a.level < b.level) b.same = a;
  else a.same = b;
}

function bySource(flows: readonly Flow[]): Map<EffectSet, Flow[]> {
  const graph = new Map<EffectSet, Flow[]>();
  for (const flow of flows) {
    const from = representative(flow.from);
    if (!graph.get(from)?.push(flow)) graph.set(from, [flow]);
  }
  return graph;
}

/** For each set that `source` reaches, one flow that sums up every way there. */
function reach(
  source: EffectSet,
  graph: ReadonlyMap<EffectSet, readonly Flow[]>,
  stopsAt: (set: EffectSet) => boolean,
  budget: Budget,
): Map<EffectSet, Flow> {
  const reached = new Map<EffectSet, Flow>();
  const pending: [EffectSet, bigint][] = [[source, EVERY_OPERATION]];
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    for (const flow of graph.get(entry[0]) ?? []) {
      budget.spend(1, flow.at);
      const to = representative(flow.to);
      const known = reached.get(to)?.mask ?? 0n;
      const added = entry[1] & flow.mask & ~known;
      if (added === 0n || to === source) continue;
      reached.set(to, { from: source, to, mask: known | added, at: flow.at });
      if (!stopsAt(to)) pending.push([to, added]);
    }
  }
  return reached;
}

/** The least solution: each set that is not empty, with its operations as the flow's mask. */
export function solve(flows: readonly Flow[], budget: Budget): Map<EffectSet, Flow> {
  return reach(FULL, bySource(flows), () => false, budget);
}

/** Flows that say the same as `flows` about the sets that are kept, and mention no others. */
export function project(
  flows: readonly Flow[],
  isKept: (set: EffectSet) => boolean,
  budget: Budget,
): Flow[] {
  const graph = bySource(flows);
  return [...graph.keys()]
    .filter(isKept)
    .flatMap((source) => [...reach(source, graph, isKept, budget).values()])
    .filter(({ to }) => isKept(to));
}
