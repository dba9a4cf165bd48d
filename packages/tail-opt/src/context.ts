import {
  NOWHERE,
  type Place,
  placeInside,
  servesCleanup,
  Task,
} from "@reprise/core/async/internal";
import {
  ASYNC,
  type Delimiter,
  type EffectInfo,
  Installed,
  Mask,
  Under,
} from "@reprise/core/machine";
import { EMPTY, type Evidence, lookUp, update, type Vector } from "./evidence.js";
import { segmentOf } from "./segment.js";

/** All that an operation needs to know of the delimiters around it. It is immutable. */
export interface Context {
  readonly vector: Vector;
  /** The evidence for `Async`. It is kept apart because a tail clause inherits it (rule 17). */
  readonly waiter: Evidence | undefined;
  /** The nearest `multi` handler in scope. */
  readonly recording: Installed | undefined;
  /** How many delimiters there are that a captured continuation would have to remember. */
  readonly marks: number;
  /** Its place in the tree of tasks, unless that hangs on a continuation which a clause holds. */
  readonly place: Place | undefined;
}

export const ROOT: Context = {
  vector: EMPTY,
  waiter: undefined,
  recording: undefined,
  marks: 0,
  place: NOWHERE,
};

/** What no context is recording: the operations of a `multi` handler are always recorded. */
const ALWAYS = {};

export function evidenceFor(context: Context, effect: EffectInfo): Evidence | undefined {
  return effect === ASYNC ? context.waiter : lookUp(context.vector, effect);
}

/** The context inside a delimiter, given the one outside it. */
export function inside(delimiter: Delimiter, outer: Context): Context {
  const context = unheld(delimiter, outer);
  return delimiter.holding?.size ? holding(delimiter, context) : context;
}

/** The context just inside a delimiter whose clause holds a continuation with dependencies. */
export function holding(delimiter: Delimiter, context: Context): Context {
  return moved(context, servesCleanup(delimiter) ? undefined : context.place, 1);
}

function moved(context: Context, place: Place | undefined, more: number): Context {
  const { vector, waiter, recording, marks } = context;
  return { vector, waiter, recording, marks: marks + more, place };
}

function unheld(delimiter: Delimiter, outer: Context): Context {
  const place = outer.place && placeInside(delimiter, outer.place);
  if (delimiter instanceof Installed) {
    if (delimiter instanceof Task) return inTask(delimiter, outer, place);
    return delimiter.spent ? outer : installing(delimiter, outer, place);
  }
  if (delimiter instanceof Mask) {
    return giving(outer, delimiter.effect, evidenceFor(outer, delimiter.effect)?.shadowed);
  }
  if (!(delimiter instanceof Under)) return moved(outer, place, 1);
  const { vector, waiter, recording } = segmentOf(delimiter.handler).outer;
  const inherited = delimiter.handler.handlesAsync ? place?.root && waiter : outer.waiter;
  let context: Context = { vector, waiter: inherited, recording, marks: outer.marks + 1, place };
  if (delimiter.performs === undefined) return context;
  for (const effect of delimiter.performs)
    context = giving(context, effect, evidenceFor(outer, effect));
  return context;
}

/**
 * A wait takes the general way if it could be turned back to its task, and so has no evidence. The
 * run's own task is a mark, since its clause is not to be called.
 */
function inTask(task: Task, outer: Context, place: Place | undefined): Context {
  if (task.handlesAsync) return moved(installing(task, outer, place), place, 1);
  const { vector, waiter, recording, marks } = outer;
  return { vector, waiter: place?.root && waiter, recording, marks, place };
}

function installing(handler: Installed, outer: Context, place: Place | undefined): Context {
  const { effects, clauses } = handler.definition;
  const { self, recorder } = handler;
  const recording = recorder !== undefined ? ALWAYS : outer.recording;
  let context = place === outer.place ? outer : moved(outer, place, 0);
  for (let i = 0; i < effects.length; i++) {
    const effect = effects[i];
    const shadowed = evidenceFor(outer, effect);
    const evidence = {
      effect,
      clauses: clauses[i],
      handler,
      self,
      shadowed,
      recording,
      routes: undefined,
    };
    context = giving(context, effect, evidence, recorder && handler);
  }
  if (recorder !== undefined && effects.length === 0) return { ...context, recording: handler };
  return context;
}

function giving(
  outer: Context,
  effect: EffectInfo,
  evidence: Evidence | undefined,
  recording = outer.recording,
): Context {
  return {
    vector: effect === ASYNC ? outer.vector : update(outer.vector, effect, evidence),
    waiter: effect === ASYNC ? evidence : outer.waiter,
    recording,
    marks: outer.marks,
    place: outer.place,
  };
}
