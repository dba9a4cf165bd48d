// A continuation that runs over a native caller: the machine evaluates it down to that caller's
// segment, and a clause that it comes back to is called there too.
import { type ClauseFrame, Resume } from "@reprise/core/internal";
import {
  formOf,
  type Installed,
  Nesting,
  type Operation,
  returning,
  Suspension,
  type Term,
  throwing,
} from "@reprise/core/machine";
import { PENDING, pend, takePending } from "../host.js";
import { here } from "../in-place.js";
import { type Machine, NAME } from "../machine.js";
import type { Segment } from "../segment.js";

/** For the machine's functions, between the one that resumes and the body or its next clause. */
export const MACHINE_ROOM = 8;

/** Has the machine evaluate a term until it comes down to `floor`. If it is there, the term resumes. */
export function evaluateOver(
  on: Machine,
  floor: Segment,
  term: Term,
  operation: Operation,
): unknown {
  const { floor: outer, room, fullRoom } = on;
  on.floor = floor;
  on.fullRoom = room - MACHINE_ROOM;
  let next: Term;
  try {
    next = on.evaluate(on.top === floor ? on.resume(term as Resume, false) : term);
    if (on.top !== floor) next = lifted(on, floor, next, operation);
  } finally {
    on.floor = outer;
    on.fullRoom = fullRoom;
    on.room = room;
  }
  return valueAtHandler(on, next);
}

/** The value of the term that a body has left at its handler, or `PENDING`. */
export function valueAtHandler(on: Machine, next: Term): unknown {
  const form = formOf(next);
  if (form.type === "return") return form.value;
  const isPlain = form.type === "clause" && !form.item.suspension.request?.dependencies;
  return isPlain ? clauseHere(on, form.body, form.item) : pend(on, next);
}

/** Takes off what has stopped over `floor`. The term puts it back, once its callers are on the heap. */
function lifted(on: Machine, floor: Segment, next: Term, operation: Operation): Term {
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

export function afterClause(on: Machine, result: unknown, frame: ClauseFrame): unknown {
  if (result === PENDING) return pend(on, new Nesting("clause", takePending(on), frame));
  const next = formOf(frame.leave(returning(result)));
  return next.type === "return" ? next.value : pend(on, next);
}
