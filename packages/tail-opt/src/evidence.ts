// Evidence passing: running code carries, for each effect, the handler that serves it, so that an
// operation need not search the stack. See Naoya Furudono's bachelor's thesis on open floating for
// Koka (Tokyo Tech 2021), chapter 3.
import type { Clause, EffectInfo, Installed } from "@reprise/core/backend";

/** Proof that a handler of an effect is in scope, with all that an operation needs of it. */
export interface Evidence {
  readonly effect: EffectInfo;
  readonly clauses: readonly Clause[];
  readonly handler: Installed;
  /** The evidence that this hides, and that `mask` uncovers. */
  readonly shadowed: Evidence | undefined;
  /** An operation has nothing to record if this is the journal in its context. */
  readonly journal: unknown;
}

/**
 * An immutable vector of evidence. Effects are made at run time, so it is a trie on their ids,
 * four bits a level: one level for a handful of effects, and five for a million.
 */
export type Vector = readonly (Evidence | Vector | undefined)[];

const BITS = 4;
const MASK = 15;

export const EMPTY: Vector = Array.from({ length: MASK + 1 });

function isVector(slot: Vector[number]): slot is Vector {
  return Array.isArray(slot);
}

export function lookUp(vector: Vector, effect: EffectInfo): Evidence | undefined {
  let bits = effect.id;
  let slot = vector[bits & MASK];
  while (isVector(slot)) {
    bits >>>= BITS;
    slot = slot[bits & MASK];
  }
  return slot !== undefined && slot.effect === effect ? slot : undefined;
}

/** The vector with other evidence for one effect, or with none. */
export function update(
  vector: Vector,
  effect: EffectInfo,
  evidence: Evidence | undefined,
  shift = 0,
): Vector {
  const copy = vector.slice();
  const index = (effect.id >>> shift) & MASK;
  const slot = vector[index];
  if (isVector(slot)) {
    copy[index] = update(slot, effect, evidence, shift + BITS);
  } else if (slot === undefined || slot.effect === effect) {
    copy[index] = evidence;
  } else {
    copy[index] = update(
      update(EMPTY, slot.effect, slot, shift + BITS),
      effect,
      evidence,
      shift + BITS,
    );
  }
  return copy;
}
