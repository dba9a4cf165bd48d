// In a search, `yield* k(value)` runs the body where it stands, on the native stack, as `yield* f(x)`
// runs a function. If the body chooses again, the clause is called there too. So a search is a native
// recursion, and its clauses leave no frames. Whatever else the body needs is left to the machine.
import {
  ClauseFrame,
  invoke,
  KNOWN,
  MultiSuspension,
  Request,
  Resume,
  runnable,
} from "@reprise/core/internal";
import {
  type Clause,
  formOf,
  Nesting,
  type Operation,
  type Outcome,
  returning,
  Suspension,
  type Term,
  throwing,
} from "@reprise/core/machine";
import { lookUp } from "../evidence.js";
import { type Host, PENDING, pend, ROOM, takeOnto, takePending } from "../host.js";
import { type Machine, NAME } from "../machine.js";
import { watcherOf } from "../recorded.js";
import { Choice } from "./choice.js";
import type { Marked } from "./code.js";
import type { Frame } from "./frame.js";
import { ELSEWHERE } from "./host.js";
import { delegate } from "./route.js";
import type { Search } from "./search.js";
import type { Survey } from "./survey.js";

/** For the functions here, between the one that resumes and the body or its next clause. */
const OWN_ROOM = 8;

/** The value of `yield* k(value)`, or `PENDING`, in a clause that does nothing else with its `k`. */
export function resume(on: Host, k: unknown, value?: unknown): unknown {
  if (!(k instanceof Choice)) return delegate(on, (k as (value: unknown) => Term)(value));
  const machine = on as Machine;
  if (on === ELSEWHERE || on.top.context.recording !== undefined || !isUsual(machine, k))
    return delegate(on, new Resume(k.suspension, value));
  return searchOn(machine, k, value);
}

/** The value of `yield*` of any resumption, or `PENDING`. */
export function resumeHere(on: Machine, term: Resume): unknown {
  const { suspension, how, value } = term;
  watcherOf(on.top.context.recording)?.admit(term);
  const isValue = suspension.multi && how === undefined;
  const choice = isValue ? Choice.of(suspension as MultiSuspension) : undefined;
  return choice !== undefined && isUsual(on, choice) ? searchOn(on, choice, value) : pend(on, term);
}

/** Whether the body is free, and cannot come near `maxDepth` before it next stops. */
function isUsual(on: Machine, { search, size }: Choice): boolean {
  return on.room > 4 * OWN_ROOM && on.top.depth + size < on.maxDepth - 2 * ROOM && search.isAtRest;
}

/**
 * The machine's loop, cut down to what a search nearly always does: it runs compiled frames until
 * the body ends or chooses again. Through the machine, that takes several times as long.
 */
function searchOn(on: Machine, choice: Choice, value: unknown): unknown {
  const { top, room } = on;
  const { search } = choice;
  const reply = returning(value);
  choice.goOn(reply);
  on.top = search.segment.moveOnto(top);
  const form = formOf(runFrames(on, choice, reply, room - OWN_ROOM));
  on.room = room;
  const { segment, handler, doubt } = search;
  if (doubt === undefined && form.type === "perform") {
    const clause = on.server ?? ownClause(search, form.callee);
    if (clause?.kind === "multi") return choose(on, search, form.callee, form.args, clause);
    if (clause?.kind === "abort") return abort(on, search, form.callee, form.args, clause);
  } else if (doubt === undefined && form.type === "return" && segment.frames.top === undefined) {
    on.cut(handler);
    return valueOrPending(on, handler.leave(search.release(form)));
  }
  const rest = new Suspension(NAME, choice.operation, handler, on.cut(handler));
  return pend(on, new Resume(rest, form, "checked"));
}

function ownClause({ segment, handler }: Search, { effect, index }: Operation): Clause | undefined {
  const evidence = lookUp(segment.context.vector, effect);
  return evidence?.handler === handler ? evidence.clauses[index] : undefined;
}

/** Gives a value to the frames of a choice, for as long as they are compiled and give values. */
function runFrames(on: Machine, choice: Choice, first: Outcome, room: number): Term {
  const { frames } = choice.search.segment;
  let { top: node, size } = choice;
  let outcome = first;
  frames.size = size;
  try {
    while (node?.kind === "compiled") {
      const frame = node.item as Frame;
      const { relays, receiver }: Survey = (node as Frame).survey as Survey;
      node = relays < 0 ? node.next : receiver;
      size -= relays < 0 ? 1 : relays + 1;
      if (relays >= 0) continue;
      on.room = room;
      const result = frame.enter(on, outcome);
      if (result === PENDING) {
        frames.reset(node, size);
        return takeOnto(frames, on);
      }
      outcome = returning(result);
    }
  } catch (error) {
    outcome = throwing(error);
  }
  frames.reset(node, size);
  return outcome;
}

/** Captures the body of a search, and calls its clause. */
function choose(
  on: Machine,
  search: Search,
  operation: Operation,
  args: unknown[],
  clause: Clause,
): unknown {
  const isPlain = search.stops(operation, args) && search.segment.frames.top?.kind === "compiled";
  on.cut(search.handler);
  const code = (clause.run as Marked)[KNOWN];
  if (!isPlain || code?.onlyResumes !== true || code.callee !== clause.run || clause.shallow) {
    return chooseInFull(on, search, new Request(operation, args), clause);
  }
  const k = new Choice(search, operation, args);
  const { self } = k;
  const { room } = on;
  on.room = room - OWN_ROOM;
  let result: unknown;
  try {
    // V8 sends a spread through a builtin.
    if (args.length > 1) result = code.direct.call(self, k, ...args);
    else
      result = args.length === 0 ? code.direct.call(self, k) : code.direct.call(self, k, args[0]);
  } catch (error) {
    result = pend(on, throwing(error));
  }
  on.room = room;
  if (result !== PENDING && k.used && !k.general && !(result instanceof Resume)) return result;
  const rest = result === PENDING ? takePending(on) : returning(result);
  return pend(on, new Nesting("clause", rest, new ClauseFrame(k.suspension, true)));
}

function chooseInFull(on: Machine, search: Search, request: Request, clause: Clause): unknown {
  request.clause = clause;
  const suspension = new MultiSuspension(NAME, request, search.handler, search.segment);
  on.offer(suspension);
  return pend(on, suspension.start(clause, request.args));
}

/** Tracked code has no cleanup, so there is nothing to unwind, and nothing to record. */
function abort(
  on: Machine,
  search: Search,
  operation: Operation,
  args: unknown[],
  { run }: Clause,
): unknown {
  search.stops(operation, args);
  search.pause();
  on.cut(search.handler);
  try {
    const result = invoke(run, search.handler.self, args);
    const rest = runnable(result);
    return rest === undefined ? result : valueOrPending(on, rest);
  } catch (error) {
    return pend(on, throwing(error));
  }
}

function valueOrPending(on: Machine, next: Term): unknown {
  const form = formOf(next);
  return form.type === "return" ? form.value : pend(on, next);
}
