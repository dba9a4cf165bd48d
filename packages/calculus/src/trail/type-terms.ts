import { MAX_TYPE_WORK } from "../language/limits.js";
import { ProgramError } from "../language/program-error.js";
import type { Location } from "../language/syntax.js";

/** What an unknown stands for: τ, μ, σ or η of Fig. 6. */
export type Sort = "value" | "trail" | "meta" | "handler";

/** All the types of Fig. 6 are terms of one algebra. One without a name is an unknown. */
export interface Type {
  readonly name: string | undefined;
  readonly parts: readonly Type[];
  readonly sort?: Sort;
  /** Which handlers an η describes. Its parts are the return clause, and then these operations. */
  readonly shape?: Shape;
  link: Type | undefined;
  /** The last occurs check that passed through here. */
  seen: number;
}

export interface Shape {
  readonly shallow: boolean;
  readonly operations: readonly string[];
}

/** `⟨μ, σ⟩ α`: the types of a trail, a meta-continuation and an answer. */
export interface Context {
  readonly trail: Type;
  readonly meta: Type;
  readonly answer: Type;
}

export function named(name: string, ...parts: Type[]): Type {
  return { name, parts, link: undefined, seen: 0 };
}

export function unknown(sort: Sort = "value"): Type {
  return { name: undefined, parts: [], sort, link: undefined, seen: 0 };
}

export function unknownContext(): Context {
  return { trail: unknown("trail"), meta: unknown("meta"), answer: unknown() };
}

export const EMPTY_TRAIL = "•";
export const EMPTY_META = "[]";
/** In place of the type of a return clause, where a handler has none. */
export const NO_RETURN = "id";

export function flat({ trail, meta, answer }: Context): Type[] {
  return [trail, meta, answer];
}

/** `τ → ⟨μ, σ⟩ α`: a continuation, or a trail that is not empty. */
export function continuation(value: Type, context: Context): Type {
  return named("continuation", value, ...flat(context));
}

/** `τ1 → τ2 ⟨μα, σα⟩ α ⟨μβ, σβ⟩ β`: it is called in `before`, and continues in `after`. */
export function procedure(from: Type, to: Type, after: Context, before: Context): Type {
  return named("function", from, to, ...flat(after), ...flat(before));
}

/** `τ' → τvc → τ ⟨μα, σα⟩ α ⟨μβ, σβ⟩ β` */
export function clause(argument: Type, k: Type, to: Type, after: Context, before: Context): Type {
  return named("clause", argument, k, to, ...flat(after), ...flat(before));
}

/** `c × μ × η :: σ` */
export function delimiter(c: Type, trail: Type, handler: Type, rest: Type): Type {
  return named("delimiter", c, trail, handler, rest);
}

export function handler(shape: Shape, returns: Type, clauses: readonly Type[]): Type {
  const name = `${shape.shallow ? "shallow" : "deep"} ${shape.operations.join(" ")}`;
  return { name, parts: [returns, ...clauses], shape, link: undefined, seen: 0 };
}

export function resolve(type: Type): Type {
  let found = type;
  while (found.link) found = found.link;
  return found;
}

/** Two types that cannot be made equal. If `left` is an unknown, it occurs in `right`. */
export interface Clash {
  readonly left: Type;
  readonly right: Type;
}

/** Unification that can be undone. It never recurses, since these types grow deep and shared. */
export class Unifier {
  private readonly linked: Type[] = [];
  private work = 0;
  private checks = 0;

  charge(work: number, at: Location): void {
    this.work += work;
    if (this.work <= MAX_TYPE_WORK) return;
    throw new ProgramError("limit", `no trail type was found in ${MAX_TYPE_WORK} steps.`, at);
  }

  get mark(): number {
    return this.linked.length;
  }

  undo(mark: number): void {
    while (this.linked.length > mark) (this.linked.pop() as Type).link = undefined;
  }

  /** `resolve`, with the length of the chain counted as work. */
  find(type: Type): Type {
    let found = type;
    for (; found.link; found = found.link) this.work++;
    return found;
  }

  unify(left: Type, right: Type, at: Location): Clash | undefined {
    const pending: [Type, Type, partsDone: boolean][] = [[left, right, false]];
    for (let entry = pending.pop(); entry; entry = pending.pop()) {
      this.charge(1, at);
      const a = this.find(entry[0]);
      const b = this.find(entry[1]);
      if (a === b) continue;
      if (a.name === undefined || b.name === undefined) {
        const [from, to] = b.name === undefined ? [b, a] : [a, b];
        if (this.occurs(from, to, at)) return { left: from, right: to };
        this.link(from, to);
      } else if (a.name !== b.name) return { left: a, right: b };
      // Types that have become equal are merged, so that shared parts are compared once.
      else if (entry[2]) this.link(b, a);
      else if (a.parts.length > 0) {
        pending.push([a, b, true]);
        for (const [i, part] of a.parts.entries()) pending.push([part, b.parts[i] as Type, false]);
      }
    }
    return undefined;
  }

  private link(from: Type, to: Type): void {
    from.link = to;
    this.linked.push(from);
  }

  private occurs(wanted: Type, root: Type, at: Location): boolean {
    if (root.parts.length === 0) return false;
    const check = ++this.checks;
    const pending = [root];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const type = this.find(next);
      if (type === wanted) return true;
      if (type.seen === check) continue;
      type.seen = check;
      this.charge(1, at);
      pending.push(...type.parts);
    }
    return false;
  }
}
