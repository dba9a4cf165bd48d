// The frames that compiled functions leave when they have to wait.
import {
  asCleanup,
  entering,
  Landing,
  leaving as left,
  passesBy,
  passing,
  sitesOf,
  stoodHere,
  tidy,
  type Unwinding,
} from "@reprise/core/internal";
import { Nesting, type Outcome, returning, type Term, throwing, UNIT } from "@reprise/core/machine";
import { type CompiledFrame, type Host, PENDING, pend, ROOM, takePending } from "../host.js";
import { type Code, codeOf, type Direct, type Saved, UNWINDING } from "./code.js";
import { ELSEWHERE, host } from "./host.js";
import { Iteration } from "./iteration.js";
import { passes, type Survey } from "./survey.js";

export class Frame implements Saved {
  next: CompiledFrame["next"] = undefined;
  survey: Survey | undefined = undefined;
  /** Once an error has entered this call, what stands for it in traces from one wait to the next. */
  call: object | undefined = undefined;

  constructor(
    readonly code: Code,
    /** Its `this`, if it reads that. */
    readonly self: unknown,
    /** The number of the `yield*` that it waits at, or 0 if it has not started. */
    readonly site: number,
    /** Its variables, or its arguments. */
    readonly slots: readonly unknown[],
  ) {}

  get kind(): "compiled" {
    return "compiled";
  }

  get item(): this {
    return this;
  }

  get name(): string | undefined {
    return this.code.name;
  }

  get isClause(): boolean {
    return this.code.isClause;
  }

  get guards(): boolean {
    const { code, slots } = this;
    return code.guards || (code.iterates && slots.some((value) => value instanceof Iteration));
  }

  start(): unknown {
    const { slots, self } = this;
    const { direct } = this.code;
    if (slots.length > 2) return direct.apply(self, slots as unknown[]);
    if (slots.length === 2) return direct.call(self, slots[0], slots[1]);
    return slots.length === 1 ? direct.call(self, slots[0]) : direct.call(self);
  }

  leave(outcome: Outcome): Term {
    const on = host();
    if (on === ELSEWHERE) on.room = ROOM;
    return this.goOn(on, outcome) ?? takePending(on);
  }

  goOn(on: Host, outcome: Outcome): Term | undefined {
    const { code, site } = this;
    if (this.survey !== undefined && passes(this, outcome, on.top.frames)) return outcome;
    if (outcome.type !== "return") {
      if (site === 0) return outcome;
      if (outcome.type === "unwind" && !this.guards && !sitesOf(outcome)) return outcome;
      if (outcome.type === "throw") {
        const landing = landingIn(code, site);
        // A frame with no `try` is entered by an error only to add its line to the trace.
        if (!this.guards && passesBy(outcome, landing)) return throwing(outcome.value);
        this.call ??= {};
        entering(outcome, this.call, landing);
      }
    }
    const result = this.enter(on, outcome);
    if (outcome.type !== "unwind") return result === PENDING ? undefined : returning(result);
    return result === PENDING ? asCleanup(takePending(on), outcome) : outcome;
  }

  /** A negative room tells the function that its arguments are a frame and an outcome. */
  enter(on: Host, outcome: Outcome): unknown {
    const { call, code } = this;
    // Its callers are on the heap, so it goes ahead however little room there is.
    if (on.room < code.weight) on.room = code.weight;
    if (this.site === 0) return this.start();
    const { room } = on;
    on.room = -room;
    try {
      const result = code.direct.call(this.self, this, outcome);
      if (call !== undefined && result === PENDING && on.waiting) (on.waiting as Frame).call = call;
      return result;
    } catch (error) {
      on.room = room;
      if (error === UNWINDING) return undefined;
      if (call !== undefined) left(error, call);
      throw error;
    }
  }
}

function landingIn(code: Code, site: number): Landing {
  code.landings ??= [];
  code.landings[site] ??= new Landing(true);
  return code.landings[site];
}

/** The computation that a call of a compiled function stands for. */
export function starting(code: Code, self: unknown, args: unknown[]): Term {
  return new Nesting("compiled", UNIT, new Frame(code, code.readsThis ? self : undefined, 0, args));
}

/** The value of the `yield*` that a function goes on from. */
export function reply(outcome: unknown): unknown {
  const { type, value } = outcome as Outcome;
  if (type === "return") return value;
  if (type === "unwind") {
    stoodHere(outcome as Unwinding);
    throw UNWINDING;
  }
  passing(value);
  throw value;
}

/** Hands a call that has no room to the machine, which first moves its callers to the heap. */
export function postpone(on: Host, direct: Direct, self: unknown, args: unknown[]): object {
  return pend(on, starting(codeOf(direct), self, args));
}

/** Leaves the frame of a function that has to wait for the pending term. */
export function suspend(
  on: Host,
  direct: Direct,
  self: unknown,
  site: number,
  slots: unknown[],
): object {
  const frame = new Frame(codeOf(direct), self, site, slots);
  frame.next = on.waiting;
  on.waiting = frame;
  return PENDING;
}

/** Whether the callers are being left for good, so that one with no cleanup needs no frame. */
export function aborting(on: Host): boolean {
  if (on.waiting !== undefined) return false;
  return on.server?.kind === "abort" || (on.pending as Term).type === "unwind";
}

/** The error for a `catch` block. */
export function caught(error: unknown): unknown {
  if (error === UNWINDING) throw error;
  tidy(error);
  return error;
}
