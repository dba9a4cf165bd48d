import type { ProgramError } from "../language/program-error.js";
import type { Location } from "../language/syntax.js";
import { clashError } from "./show-type.js";
import {
  type Context,
  clause,
  continuation,
  delimiter,
  EMPTY_META,
  EMPTY_TRAIL,
  handler,
  NO_RETURN,
  named,
  procedure,
  type Type,
  type Unifier,
  unknown,
  unknownContext,
} from "./type-terms.js";

/** The side conditions of Fig. 7. Each is defined by cases, so it waits until its case is known. */
export type Constraint = { readonly at: Location } & (
  | { readonly kind: "equal"; readonly left: Type; readonly right: Type }
  | { readonly kind: "handler"; readonly type: Type }
  /** `id-cont-type`: the initial continuation can take `value` in `context`. */
  | { readonly kind: "initial"; readonly value: Type; readonly context: Context }
  /** `compatible`: composing trails of the first two types gives one of the third. */
  | { readonly kind: "compatible"; readonly trails: readonly [Type, Type, Type] }
  /** Either rule for a call: the type of the nearest handler says which. */
  | {
      readonly kind: "call";
      readonly operation: string;
      readonly argument: Type;
      readonly result: Type;
      readonly after: Context;
      readonly before: Context;
    }
);

type Of<Kind extends Constraint["kind"]> = Extract<Constraint, { kind: Kind }>;

/** Simpler constraints that mean the same, or the unknown whose form must be known first. */
type Reduced = readonly Constraint[] | Type;

/** The last case of `compatible`: as it follows from `::` in Fig. 1, or as Fig. 8 prints it. */
export type Composition = "derived" | "printed";

function equal(left: Type, right: Type, at: Location): Constraint {
  return { kind: "equal", left, right, at };
}

function compatible(first: Type, second: Type, both: Type, at: Location): Constraint {
  return { kind: "compatible", trails: [first, second, both], at };
}

function unknownContinuation(): Type {
  return continuation(unknown(), unknownContext());
}

function unknownDelimiter(): Type {
  return delimiter(unknownContinuation(), unknown("trail"), unknown("handler"), unknown("meta"));
}

/** Handlers are values, so something that is no handler can be put where one belongs. */
function reduceHandler(type: Type, at: Location): Reduced {
  if (type.name === undefined) return type;
  return type.shape ? [] : [equal(named("handler"), type, at)];
}

function reduceInitial({ value, context, at }: Of<"initial">, types: Unifier): Reduced {
  const { answer } = context;
  const trail = types.find(context.trail);
  if (trail.name === undefined) return trail;
  if (trail.name !== EMPTY_TRAIL) {
    return [equal(trail, continuation(value, { ...context, trail: named(EMPTY_TRAIL) }), at)];
  }
  const meta = types.find(context.meta);
  if (meta.name === undefined) return meta;
  if (meta.name === EMPTY_META) return [equal(answer, value, at)];
  const [c, outerTrail, h, rest] = meta.parts as [Type, Type, Type, Type];
  const nearest = types.find(h);
  if (!nearest.shape) return reduceHandler(nearest, at);
  const outside = { trail: outerTrail, meta: rest, answer };
  const returns = types.find(nearest.parts[0] as Type);
  if (returns.name === NO_RETURN) return [equal(c, continuation(value, outside), at)];
  const [result, after] = [unknown(), unknownContext()];
  return [
    equal(c, continuation(result, after), at),
    equal(returns, procedure(value, result, after, outside), at),
  ];
}

function reduceCompatible(
  { trails, at }: Of<"compatible">,
  types: Unifier,
  rule: Composition,
): Reduced {
  const [first, second, both] = trails.map((trail) => types.find(trail)) as [Type, Type, Type];
  if (first.name === EMPTY_TRAIL) return [equal(second, both, at)];
  if (second.name === EMPTY_TRAIL) return [equal(first, both, at)];
  if (both.name === EMPTY_TRAIL) return [equal(both, first, at), equal(both, second, at)];
  if (first.name === undefined) return first;
  const [value, later, meta, answer] = first.parts as [Type, Type, Type, Type];
  const given = unknown("trail");
  const composed = equal(both, continuation(value, { trail: given, meta, answer }), at);
  if (both.name === undefined) return [composed, compatible(first, second, both, at)];
  if (second.name === undefined) return second;
  return rule === "derived"
    ? [composed, compatible(second, given, later, at)]
    : [composed, compatible(second, second.parts[1] as Type, given, at)];
}

function reduceCall(call: Of<"call">, types: Unifier): Reduced {
  const { after, before, at } = call;
  const meta = types.find(before.meta);
  if (meta.name !== "delimiter") return [equal(meta, unknownDelimiter(), at), call];
  const [c0, t0, h, m0] = meta.parts as [Type, Type, Type, Type];
  const nearest = types.find(h);
  const { shape, parts } = nearest;
  if (!shape) return reduceHandler(nearest, at);
  const outside: Context = { trail: t0, meta: m0, answer: before.answer };
  const resumed: Context = { trail: unknown("trail"), meta: unknown("meta"), answer: after.answer };
  const rehandled = (c: Type): Constraint[] => [
    equal(after.trail, before.trail, at),
    equal(after.meta, delimiter(c, resumed.trail, h, resumed.meta), at),
  ];
  const index = shape.operations.indexOf(call.operation);
  if (index < 0) return [...rehandled(c0), { ...call, after: resumed, before: outside }];

  const [value0, context0] = [unknown(), unknownContext()];
  const [value1, context1] = [unknown(), unknownContext()];
  const k = procedure(call.result, value1, context1, resumed);
  const caller = continuation(value1, context1);
  const handled = [
    equal(c0, continuation(value0, context0), at),
    equal(parts[index + 1] as Type, clause(call.argument, k, value0, context0, outside), at),
  ];
  if (!shape.shallow) return [...handled, ...rehandled(caller)];
  const pushed = unknown("trail");
  return [
    ...handled,
    equal(after.meta, resumed.meta, at),
    compatible(caller, resumed.trail, pushed, at),
    compatible(before.trail, pushed, after.trail, at),
  ];
}

interface Stuck {
  readonly constraint: Constraint;
  readonly on: Type;
}

/** A guess that remains to be tried, and how to get back to the moment when it could be made. */
interface Choice {
  readonly mark: number;
  readonly constraints: readonly Constraint[];
  /** How many more trails may be guessed not to be empty. */
  readonly trails: number;
  /** The place of the constraint that the guess is made for. */
  readonly at?: Location;
}

/** Finds types that meet the constraints. Where their forms are open, it tries the simplest first. */
export class Solver {
  private readonly types: Unifier;
  private readonly composition: Composition;
  private readonly failures = new Map<Location | undefined, number>();
  private firstFailure: ProgramError | undefined;

  constructor(types: Unifier, composition: Composition) {
    this.types = types;
    this.composition = composition;
  }

  /** A trail type can be nested without end, so each round allows one more guess of a trail. */
  solve(constraints: readonly Constraint[]): void {
    const { mark } = this.types;
    for (let trails = 0; ; trails++) {
      const outcome = this.search({ mark, constraints, trails });
      if (outcome === "solved") return;
      if (outcome === "impossible") throw this.firstFailure;
    }
  }

  private search(start: Choice): "solved" | "impossible" | "cut short" {
    const choices = [start];
    let outcome: "impossible" | "cut short" = "impossible";
    for (let choice = choices.pop(); choice; choice = choices.pop()) {
      if (choice.trails < 0) {
        outcome = "cut short";
        continue;
      }
      this.types.undo(choice.mark);
      const stuck = this.propagate(choice.constraints);
      if (!stuck) {
        this.failures.set(choice.at, (this.failures.get(choice.at) ?? 0) + 1);
        continue;
      }
      const next = this.mostUrgent(stuck);
      if (!next) return "solved";
      const waiting = stuck.map(({ constraint }) => constraint);
      for (const form of forms(next.on, stuck).reverse()) {
        const constraints = [equal(next.on, form, next.constraint.at), ...waiting];
        const trails = choice.trails - (form.name === "continuation" ? 1 : 0);
        choices.push({ mark: this.types.mark, constraints, trails, at: next.constraint.at });
      }
    }
    return outcome;
  }

  /**
   * Guesses that have failed before come first, so that a conflict is not met again under every
   * combination of unrelated guesses. A handler is guessed last, when all its calls are known.
   */
  private mostUrgent(stuck: readonly Stuck[]): Stuck | undefined {
    const urgency = ({ on, constraint }: Stuck): number => {
      const failures = this.failures.get(constraint.at) ?? 0;
      if (on.sort === "trail" || on.sort === "meta")
        return 2 * failures + Number(on.sort === "trail");
      return -1 / (failures + 1);
    };
    return stuck.reduce<Stuck | undefined>(
      (a, b) => (a && urgency(a) >= urgency(b) ? a : b),
      undefined,
    );
  }

  /** Reduces constraints until all that are left are stuck. It gives nothing if one fails. */
  private propagate(constraints: readonly Constraint[]): Stuck[] | undefined {
    const { types } = this;
    let pending = constraints.toReversed();
    for (;;) {
      const { mark } = types;
      const stuck: Stuck[] = [];
      for (let constraint = pending.pop(); constraint; constraint = pending.pop()) {
        types.charge(4, constraint.at);
        if (constraint.kind === "equal") {
          const clash = types.unify(constraint.left, constraint.right, constraint.at);
          if (!clash) continue;
          this.firstFailure ??= clashError(clash, constraint.at);
          return undefined;
        }
        const reduced = this.reduce(constraint);
        if ("link" in reduced) stuck.push({ constraint, on: reduced });
        else pending.push(...reduced.toReversed());
      }
      if (types.mark === mark || stuck.length === 0) return stuck;
      pending = stuck.map(({ constraint }) => constraint).reverse();
    }
  }

  private reduce(constraint: Exclude<Constraint, Of<"equal">>): Reduced {
    if (constraint.kind === "handler") {
      return reduceHandler(this.types.find(constraint.type), constraint.at);
    }
    if (constraint.kind === "initial") return reduceInitial(constraint, this.types);
    if (constraint.kind === "call") return reduceCall(constraint, this.types);
    return reduceCompatible(constraint, this.types, this.composition);
  }
}

/** The forms that an unknown can take. An unknown handler takes every call that waits for it. */
function forms(on: Type, stuck: readonly Stuck[]): Type[] {
  if (on.sort === "trail") return [named(EMPTY_TRAIL), unknownContinuation()];
  if (on.sort === "meta") return [named(EMPTY_META), unknownDelimiter()];
  const called = stuck.flatMap((other) =>
    other.on === on && other.constraint.kind === "call" ? [other.constraint.operation] : [],
  );
  const operations = [...new Set(called)].sort();
  return [false, true].map((shallow) =>
    handler(
      { shallow, operations },
      named(NO_RETURN),
      operations.map(() => unknown()),
    ),
  );
}
