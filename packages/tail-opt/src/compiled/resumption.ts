// `yield* k(value)` in compiled code runs the continuation where it stands, on the native stack, as
// `yield* f(x)` runs a function. If the body comes back to a clause, that is called there too. So a
// search is a native recursion, and its clauses leave no frames.
import { ClauseFrame, KNOWN, MultiSuspension, Request, Resume } from "@reprise/core/internal";
import {
  type Clause,
  formOf,
  type Installed,
  Nesting,
  returning,
  Suspension,
  type Term,
  throwing,
  UNIT,
} from "@reprise/core/machine";
import { lookUp } from "../evidence.js";
import { type CompiledFrame, PENDING, pend, takeOnto, takePending } from "../host.js";
import { here } from "../in-place.js";
import { type Machine, NAME } from "../machine.js";
import { watcherOf } from "../recorded.js";
import type { Segment } from "../segment.js";
import type { Marked } from "./code.js";
import type { Search, Snapshot } from "./search.js";

/** For the machine's functions, between the one that resumes and the body or its next clause. */
const MACHINE_ROOM = 8;

/** The value of `yield* k(value)`, or `PENDING`. */
export function resumeHere(on: Machine, term: Resume): unknown {
  const { suspension } = term;
  const { handler, memory } = suspension as Suspension & { memory?: Snapshot };
  if (on.room < 4 * MACHINE_ROOM || on.isNearLimit) return pend(on, term);
  // The frames of a shallow handler's continuation would join those of the native caller.
  if (handler === undefined || handler.spent) return pend(on, term);
  watcherOf(on.top.context.recording)?.admit(term);
  if (memory !== undefined && term.how === undefined) {
    const reply = returning(term.value);
    if (memory.claim(suspension as MultiSuspension, reply))
      return searchOn(on, memory, reply, suspension);
  }
  return evaluateOver(on, on.top, term, suspension);
}

/**
 * The machine's loop, cut down to what a search nearly always does: it runs compiled frames until
 * the body ends or chooses again. Through the machine, that takes twice as long.
 */
function searchOn(
  on: Machine,
  { search, segment }: Snapshot,
  reply: Term,
  from: Suspension,
): unknown {
  const { top: floor, room } = on;
  const { frames } = segment;
  const handler = segment.delimiter as Installed;
  on.top = segment.moveOnto(floor);
  let next = formOf(reply);
  try {
    while (next.type === "return" && frames.top?.kind === "compiled" && !on.isNearLimit) {
      const frame = frames.top.item as CompiledFrame;
      frames.pop();
      on.room = room - MACHINE_ROOM;
      next = formOf(frame.goOn(on, next) ?? takeOnto(frames, on));
    }
  } catch (error) {
    next = throwing(error);
  }
  on.room = room;
  if (search.doubt !== undefined || on.isNearLimit) return evaluateOver(on, floor, next, from);
  if (next.type === "perform") {
    const evidence = lookUp(segment.context.vector, next.callee.effect);
    const clause = evidence?.handler === handler ? evidence.clauses[next.callee.index] : undefined;
    if (clause?.kind === "multi")
      return choose(on, search, new Request(next.callee, next.args), clause);
    if (clause?.kind === "abort") {
      // Tracked code has no cleanup, so there is nothing to unwind, and nothing to record.
      search.journal.ask(next.callee, next.args);
      search.release(UNIT);
      on.cut(handler);
      return valueAtHandler(on, handler.call(clause.run, next.args));
    }
  } else if (next.type === "return" && frames.top === undefined) {
    on.cut(handler);
    return valueAtHandler(on, handler.leave(search.release(next)));
  }
  return evaluateOver(on, floor, next, from);
}

/** Captures the body of a search, and calls its clause. */
function choose(on: Machine, search: Search, request: Request, clause: Clause): unknown {
  const { operation, args } = request;
  const handler = on.top.delimiter as Installed;
  request.clause = clause;
  search.journal.ask(operation, args);
  const suspension = new MultiSuspension(NAME, request, handler, on.cut(handler));
  on.offer(suspension);
  const code = (clause.run as Marked)[KNOWN];
  if (!code?.isClause || code.callee !== clause.run || args.length > 1)
    return valueAtHandler(on, suspension.start(clause, args));
  const k = suspension.enter(clause);
  const { self } = suspension;
  const { room } = on;
  on.room = room - MACHINE_ROOM;
  let result: unknown;
  try {
    result = args.length === 0 ? code.direct.call(self, k) : code.direct.call(self, k, args[0]);
  } catch (error) {
    result = pend(on, throwing(error));
  }
  on.room = room;
  if (result === PENDING || !suspension.used || result instanceof Resume)
    return afterClause(on, result, new ClauseFrame(suspension, true));
  suspension.ended = true;
  return result;
}

/** Has the machine evaluate a term until it comes down to `floor`. If it is there, the term resumes. */
function evaluateOver(on: Machine, floor: Segment, term: Term, from: Suspension): unknown {
  const { floor: outer, room, fullRoom } = on;
  on.floor = floor;
  on.fullRoom = room - MACHINE_ROOM;
  let next: Term;
  try {
    next = on.evaluate(on.top === floor ? on.resume(term as Resume, false) : term);
    if (on.top !== floor) next = lifted(on, floor, next, from.operation);
  } finally {
    on.floor = outer;
    on.fullRoom = fullRoom;
    on.room = room;
  }
  return valueAtHandler(on, next);
}

/** The value of the term that a body has left at its handler, or `PENDING`. */
function valueAtHandler(on: Machine, next: Term): unknown {
  const form = formOf(next);
  if (form.type === "return") return form.value;
  const isPlain = form.type === "clause" && !form.item.suspension.request?.dependencies;
  return isPlain ? clauseHere(on, form.body, form.item) : pend(on, next);
}

/** Takes off what has stopped over `floor`. The term puts it back, once its callers are on the heap. */
function lifted(on: Machine, floor: Segment, next: Term, operation: Suspension["operation"]): Term {
  let base = on.top;
  while (base.parent !== floor) base = base.parent as Segment;
  const handler = base.delimiter as Installed;
  return new Resume(new Suspension(NAME, operation, handler, on.cut(handler)), next, "checked");
}

function clauseHere(on: Machine, body: Term, frame: ClauseFrame): unknown {
  const { room } = on;
  on.room = room - MACHINE_ROOM;
  let result: unknown;
  try {
    result = here(body, on);
  } catch (error) {
    result = pend(on, throwing(error));
  }
  on.room = room;
  return afterClause(on, result, frame);
}

function afterClause(on: Machine, result: unknown, frame: ClauseFrame): unknown {
  if (result === PENDING) return pend(on, new Nesting("clause", takePending(on), frame));
  const next = formOf(frame.leave(returning(result)));
  return next.type === "return" ? next.value : pend(on, next);
}
