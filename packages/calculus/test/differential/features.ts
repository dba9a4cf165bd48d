import { evaluating, type Frame, type Stack, type State, step } from "../../src/coroutines/cek.js";
import { Meter } from "../../src/language/machine.js";
import type { Program } from "../../src/language/syntax.js";

export const FEATURES = [
  "deep handler",
  "shallow handler",
  "nested handlers",
  "deep and shallow nested",
  "operation passes a handler",
  "operation in a clause",
  "return clause",
  "never resumed",
  "resumed once",
  "resumed many times",
  "resumed in tail position",
  "resumed out of tail position",
  "resumed after its clause",
  "resumed under a new handler",
  "shallow continuation resumed",
  "handler copied with a continuation",
  "recursion",
] as const;

export type Feature = (typeof FEATURES)[number];

/** On the CEK machine, whose steps are the smallest. */
const MAX_STEPS = 1500;

interface Capture {
  readonly shallow: boolean;
  readonly holdsHandler: boolean;
  /** The stack on which its clause began. */
  readonly base: Stack;
  clauseIsRunning: boolean;
  uses: number;
}

function handlersIn(stack: Stack, end?: Stack): Extract<Frame, { kind: "handle" }>[] {
  const found = [];
  for (let link = stack; link && link !== end; link = link.next) {
    if (link.frame.kind === "handle") found.push(link.frame);
  }
  return found;
}

/** Watches a run, so that a feature counts only if it happens and not if it is merely written. */
class Observer {
  readonly found = new Set<Feature>();
  private readonly captures = new Map<unknown, Capture>();
  private readonly open: Capture[] = [];

  see(before: State, after: State): void {
    if (after.rule === "HandlePerform") this.captured(before, after);
    else if (after.rule === "Resume") this.resumed(before);
    else if (after.rule === "BindRec") this.found.add("recursion");
    else if (after.rule === "HandleValue" && after.code?.kind !== "variable")
      this.found.add("return clause");
    else if (after.rule === "Handle") {
      const kinds = handlersIn(after.stack).map(({ handler }) => handler.code.shallow);
      if (kinds.length > 1) this.found.add("nested handlers");
      if (new Set(kinds).size > 1) this.found.add("deep and shallow nested");
    }
    if (after.code) return;
    while (this.open.length > 0 && this.open.at(-1)?.base === after.stack) {
      (this.open.pop() as Capture).clauseIsRunning = false;
    }
  }

  end(): void {
    for (const { uses, holdsHandler } of this.captures.values()) {
      this.found.add(
        uses === 0 ? "never resumed" : uses === 1 ? "resumed once" : "resumed many times",
      );
      if (uses > 1 && holdsHandler) this.found.add("handler copied with a continuation");
    }
  }

  private captured(before: State, after: State): void {
    const crossed = handlersIn(before.stack, after.stack);
    const { shallow } = (crossed.at(-1) as (typeof crossed)[number]).handler.code;
    const holdsHandler = crossed.length > 1;
    this.found.add(shallow ? "shallow handler" : "deep handler");
    if (holdsHandler) this.found.add("operation passes a handler");
    const inClause = this.open.at(-1);
    if (inClause?.uses === 0) this.found.add("operation in a clause");
    const capture = { shallow, holdsHandler, base: after.stack, clauseIsRunning: true, uses: 0 };
    // The generator always names the continuation, so it is the newest binding.
    this.captures.set(after.env?.value, capture);
    this.open.push(capture);
  }

  private resumed(before: State): void {
    const { frame, next } = before.stack as NonNullable<Stack>;
    const capture = this.captures.get(
      (frame as Extract<Frame, { kind: "call" }>).callee,
    ) as Capture;
    capture.uses++;
    if (capture.shallow) this.found.add("shallow continuation resumed");
    if (!capture.clauseIsRunning) this.found.add("resumed after its clause");
    else if (next === capture.base) this.found.add("resumed in tail position");
    else this.found.add("resumed out of tail position");
    if (handlersIn(next).length > handlersIn(capture.base).length)
      this.found.add("resumed under a new handler");
  }
}

const profiles = new WeakMap<Program, ReadonlySet<Feature>>();

/** What happens when a program runs. Throws a `limit` error for one that runs for long. */
export function profile(program: Program): ReadonlySet<Feature> {
  const known = profiles.get(program);
  if (known) return known;
  const meter = new Meter({ maxSteps: MAX_STEPS });
  const observer = new Observer();
  let state = evaluating("Start", program.body, undefined, undefined);
  for (let next = step(state, meter); next; next = step(state, meter)) {
    meter.spend(1, next.at);
    observer.see(state, next);
    state = next;
  }
  observer.end();
  profiles.set(program, observer.found);
  return observer.found;
}

export function features(program: Program): Feature[] {
  const found = profile(program);
  return FEATURES.filter((feature) => found.has(feature));
}
