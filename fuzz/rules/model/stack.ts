// Questions about a stack.
import { type Clause, EFFECT_OF, type Operation } from "../syntax.js";
import type { Abort, Frame, Installed, Outcome, Stack } from "./state.js";

export interface Place {
  readonly installed: Installed;
  readonly index: number;
}

export interface Route {
  /** The handler that the operation reaches, if any. */
  readonly to: (Place & { readonly clause: Clause }) | undefined;
  /** Whether masks would have it skip one more handler: at the bottom, that is `runAsync`. */
  readonly masked: boolean;
  readonly skippedByMask: boolean;
  /** The index of the outermost handler whose tail clause a wait has left by rule 17. */
  readonly waitsFor: number;
}

export function indexOf(stack: Stack, installed: Installed): number {
  return stack.findLastIndex((frame) => frame.kind === "handler" && frame.installed === installed);
}

/** The handler of a continuation's frames. */
export function baseOf(frames: Stack): Installed {
  return (frames[0] as Frame & { kind: "handler" }).installed;
}

function clauseFor({ handler }: Installed, operation: Operation): Clause | undefined {
  return handler.clauses.find((clause) => clause.operation === operation);
}

/** Rules 1, 2 and 17, and `mask`. */
export function route(stack: Stack, operation: Operation): Route {
  let masks = 0;
  let skippedByMask = false;
  let waitsFor = Infinity;
  for (let index = stack.length - 1; index >= 0; index--) {
    const frame = stack[index];
    if (frame.kind === "mask" && frame.effect === EFFECT_OF[operation]) masks++;
    if (frame.kind === "tail") {
      const home = indexOf(stack.slice(0, index), frame.installed);
      if (operation !== "wait" || clauseFor(frame.installed, "wait")) index = home;
      else waitsFor = Math.min(waitsFor, home);
    }
    if (frame.kind !== "handler" || frame.gone) continue;
    const { installed } = frame;
    const clause = clauseFor(installed, operation);
    if (!clause) continue;
    if (!masks) return { to: { installed, index, clause }, masked: false, skippedByMask, waitsFor };
    masks--;
    skippedByMask = true;
  }
  return { to: undefined, masked: masks > 0, skippedByMask, waitsFor };
}

/** The handlers whose body the code at `top` is part of. A tail clause is outside its handler. */
export function enclosing(stack: Stack, top = stack.length - 1): Place[] {
  const places: Place[] = [];
  for (let index = top; index >= 0; index--) {
    const frame = stack[index];
    if (frame.kind === "tail") index = indexOf(stack.slice(0, index), frame.installed);
    if (frame.kind === "handler" && !frame.gone) places.push({ installed: frame.installed, index });
  }
  return places;
}

/** The frames, and those of every unused continuation whose clause is among them. */
export function held(frames: Stack): Frame[] {
  const all = [...frames];
  for (const frame of all) if (frame.kind === "clause") all.push(...(frame.k.frames ?? []));
  return all;
}

export function holdsGenerator(frames: Stack): boolean {
  return frames.some(({ kind }) => kind === "generator");
}

export function inCleanup(frames: Stack): boolean {
  return held(frames).some((frame) => frame.kind === "pending" && frame.cleanup);
}

/** The handlers outside `frames` whose tail clauses are unfinished in them. */
export function tailsLeaving(frames: Stack): Installed[] {
  return frames
    .filter((frame) => frame.kind === "tail")
    .map(({ installed }) => installed)
    .filter((installed) => indexOf(frames, installed) < 0);
}

/** The handlers outside `frames` that cleanup in them is unwinding towards. */
export function unwindsLeaving(frames: Stack): Installed[] {
  const targets = (outcome: Outcome | Abort): Installed[] =>
    outcome.kind === "unwind" ? [outcome.target, ...targets(outcome.next)] : [];
  return frames
    .filter((frame) => frame.kind === "pending")
    .flatMap(({ pending }) => targets(pending))
    .filter((target) => indexOf(frames, target) < 0);
}
