// Where running code stands in the tree of tasks. Continuations move, and take their forks with
// them, so this is read off the stack and not kept in the tasks.
import { ASYNC } from "../program/effect.js";
import { Call, type Term } from "../program/term.js";
import type { Delimiter } from "../stack/delimiter.js";
import { CLEANUP } from "../stack/dependencies.js";
import type { Stack } from "../stack/frame.js";
import type { Installed } from "../stack/installed.js";
import { Request } from "../stack/request.js";
import { Task } from "./task.js";

/** A stack, with the two shortcuts that a backend may offer for tasks. */
export interface TaskStack extends Stack {
  /** The place of its top, if it knows that with no walk. */
  readonly place?: Place | undefined;
  /** Puts back what `cut` took. */
  attach?(base: Installed, frames: unknown): void;
}

export class Place {
  constructor(
    /** None if the nearest is beyond a handler that is `multi`, or that takes `Async` over. */
    readonly task: Task | undefined,
    /** The place of that task's fork, or of that handler. */
    readonly outer: Place | undefined,
    /** The task of the run, if tasks lead all the way out to it. */
    readonly root: Task | undefined,
    /** Whether a `multi` handler is around it. */
    readonly recorded: boolean,
    /** Whether a handler of `Async` is, besides the run. */
    readonly handled: boolean,
    /** Whether there is cleanup, and a `tail` handler of `Async`, between here and `outer`. */
    readonly inCleanup: boolean,
    readonly watched: boolean,
  ) {}

  with(inCleanup: boolean, watched = this.watched): Place {
    if (inCleanup === this.inCleanup && watched === this.watched) return this;
    const { task, outer, root, recorded, handled } = this;
    return new Place(task, outer, root, recorded, handled || watched, inCleanup, watched);
  }

  /** The innermost task around it that is cancelled, unless cleanup is in between. */
  doomed(): Task | undefined {
    for (let at: Place | undefined = this; at !== undefined && !at.inCleanup; at = at.outer) {
      if (at.task?.cancelled) return at.task;
    }
    return undefined;
  }

  /** This place as a task around it sees it, to which all that is in between is just its frames. */
  within(task: Task): Place {
    let place: Place = this;
    let { inCleanup } = place;
    for (; place.task !== task; inCleanup ||= place.inCleanup) place = place.outer as Place;
    return place.with(inCleanup);
  }
}

export const NOWHERE = /* @__PURE__ */ new Place(
  undefined,
  undefined,
  undefined,
  false,
  false,
  false,
  false,
);

/** The place inside a delimiter, given the one outside it. */
export function placeInside(delimiter: Delimiter, outer: Place): Place {
  if (delimiter.kind !== "handler") return delimiter.kind === "cleanup" ? outer.with(true) : outer;
  const { recorder, handlesAsync, definition } = delimiter as Installed;
  if (delimiter instanceof Task) {
    const root = handlesAsync ? delimiter : delimiter.fork.recorded ? undefined : outer.root;
    return new Place(delimiter, outer, root, outer.recorded, outer.handled, false, false);
  }
  const wait =
    handlesAsync || definition.otherwise !== undefined
      ? (delimiter as Installed).clauseFor(WAIT)
      : undefined;
  if (recorder === undefined && (wait === undefined || wait.kind === "tail")) {
    return wait !== undefined ? outer.with(outer.inCleanup, true) : outer;
  }
  const recorded = outer.recorded || recorder !== undefined;
  return new Place(undefined, outer, undefined, recorded, outer.handled || !!wait, false, !!wait);
}

export const [WAIT] = ASYNC.operations;

/**
 * Gives the term to go on with. It is given the stack, or else only the place. With only that it may
 * give no term, and is then asked again. Write `(stack, place = placeOf(stack)) => …`.
 */
export type Shortcut = (stack: TaskStack | undefined, place?: Place) => Term | undefined;

/** The arguments of a shortcut, which tell it from any other `defer`. */
const QUICK: unknown[] = [];

/** A `defer` that a backend which knows its place can evaluate with no suspension, most times. */
export function shortcut(next: Shortcut): Term {
  return new Call("defer", next, QUICK, undefined);
}

/** What a term stands for, if it is a shortcut that can tell from the place alone. */
export function takeShortcut(term: Term, place: Place | undefined): Term | undefined {
  if (term.type !== "defer" || place === undefined) return undefined;
  const { callee, args } = term as Call<"defer", Shortcut>;
  return args === QUICK ? callee(undefined, place) : undefined;
}

/** A shortcut that has no stack has its place already, and does not ask. */
export function placeOf(given: TaskStack | undefined): Place {
  const stack = given as TaskStack;
  if (stack.attach !== undefined && stack.place !== undefined) return stack.place;
  const delimiters = delimitersOf(stack);
  let place = NOWHERE;
  for (let i = delimiters.length - 1; i >= 0; i--) {
    place = placeInside(delimiters[i], place);
    if (servesCleanup(delimiters[i])) place = place.with(true);
  }
  return place;
}

/** `walk` is a generator on most backends, and takes several times as long as their search. */
function delimitersOf(stack: TaskStack): Delimiter[] {
  if (stack.handlerOf === undefined) return [...stack.walk(false)] as Delimiter[];
  const request = new Request(WAIT, NONE);
  const passed: Delimiter[] = [];
  request.passed = passed;
  stack.handlerOf(request);
  return passed;
}

const NONE: unknown[] = [];

/** Whether cleanup is waiting for a clause that runs just inside the delimiter. */
export function servesCleanup({ holding }: Delimiter): boolean {
  if (holding !== undefined)
    for (const held of holding) if (held.current().includes(CLEANUP)) return true;
  return false;
}
