// The types of Fig. 5, with data and variables, and their unification.
import { MAX_TYPE_DEPTH, MAX_TYPE_WORK } from "../language/limits.js";
import type { Budget } from "../language/primitives.js";
import { ProgramError } from "../language/program-error.js";
import type { Location } from "../language/syntax.js";
import { type EffectSet, representative, unifySets } from "./effect-sets.js";

export interface TypeVariable {
  readonly kind: "variable";
  /** The depth of the outermost `let` whose context mentions it. */
  level: number;
  same?: Type;
}

/**
 * A function `A -> B ! Δ` has the parts A and B and the set Δ. A handler `A ! Δ => B ! Δ′` has the
 * same parts and both sets.
 */
export interface Constructed {
  readonly kind:
    | "int"
    | "bool"
    | "string"
    | "unit"
    | "void"
    | "pair"
    | "list"
    | "function"
    | "handler";
  readonly parts: readonly Type[];
  readonly sets: readonly EffectSet[];
}

export type Type = TypeVariable | Constructed;

export function construct(
  kind: Constructed["kind"],
  parts: readonly Type[] = [],
  sets: readonly EffectSet[] = [],
): Type {
  return { kind, parts, sets };
}

export function resolve(type: Type): Type {
  let root = type;
  while (root.kind === "variable" && root.same) root = root.same;
  if (root !== type) (type as TypeVariable).same = root;
  return root;
}

/** Walks over types, within limits: a short program can have an exponentially large type. */
export class TypeWalker implements Budget {
  private work = 0;

  spend(parts: number, at: Location): void {
    this.work += parts;
    if (this.work <= MAX_TYPE_WORK) return;
    const message = `the types here are too large: inference stops after ${MAX_TYPE_WORK} parts.`;
    throw new ProgramError("limit", message, at);
  }

  visit(type: Type, depth: number, at: Location): Type {
    this.spend(1, at);
    if (depth <= MAX_TYPE_DEPTH) return resolve(type);
    throw new ProgramError("limit", `a type nests more than ${MAX_TYPE_DEPTH} deep.`, at);
  }

  /** Adds the type variables and effect sets in `type` to `found`. */
  unknowns(
    type: Type,
    at: Location,
    found: Set<TypeVariable | EffectSet> = new Set(),
    depth = 0,
  ): Set<TypeVariable | EffectSet> {
    const t = this.visit(type, depth, at);
    if (t.kind === "variable") return found.add(t);
    for (const set of t.sets) found.add(representative(set));
    for (const part of t.parts) this.unknowns(part, at, found, depth + 1);
    return found;
  }

  /** Makes two types equal, or says why they cannot be. */
  unify(left: Type, right: Type, at: Location, depth = 0): "clash" | "cycle" | undefined {
    const a = this.visit(left, depth, at);
    const b = resolve(right);
    if (a === b) return undefined;
    if (a.kind === "variable") {
      const inside = this.unknowns(b, at);
      if (inside.has(a)) return "cycle";
      for (const unknown of inside) unknown.level = Math.min(unknown.level, a.level);
      a.same = b;
      return undefined;
    }
    if (b.kind === "variable") return this.unify(b, a, at, depth);
    if (a.kind !== b.kind) return "clash";
    for (const [i, set] of a.sets.entries()) unifySets(set, b.sets[i]);
    for (const [i, part] of a.parts.entries()) {
      const failure = this.unify(part, b.parts[i], at, depth + 1);
      if (failure) return failure;
    }
    return undefined;
  }
}
