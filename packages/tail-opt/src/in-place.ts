// The fast path: terms that are evaluated where they are met, on the native stack. A tail clause is
// called at its operation, as in Daan Leijen, "Implementing Algebraic Effects in C", §5, and so is
// an `fx` function. Whatever needs the machine bubbles up to it: each caller gets `PENDING`, adds
// its callee's frame to the pending term, and answers `PENDING` in turn.
import { takeShortcut } from "@reprise/core/async/internal";
import {
  type AnyGenerator,
  answerRecorded,
  captures,
  finished,
  invoke,
  isError,
  leftToReplay,
  runnable,
  suspended,
  yielded,
} from "@reprise/core/internal";
import {
  defer,
  type EffectInfo,
  type Form,
  formOf,
  Nesting,
  type Operation,
  SYNC,
  type Term,
  throwing,
  UNIT,
  Under,
} from "@reprise/core/machine";
import { evidenceFor, inside } from "./context.js";
import { type Evidence, lookUp } from "./evidence.js";
import { type CompiledFrame, type Host, PENDING, pend, takePending } from "./host.js";
import { soleRecording, watcherOf } from "./recorded.js";
import { segmentOf } from "./segment.js";

type Perform = Form & { type: "perform" };

/** Generators nest 48 deep at most, since a `yield` passes through each that is in place. */
const GENERATOR_ROOM = 21;
/** For the functions here, between one piece of the user's code and the next. */
const STEP_ROOM = 4;

/** What `yield*` does in a generator. */
export function inPlace(next: Term, host: Host): Iterator<unknown> {
  const term = formOf(next);
  try {
    // The other cases are apart, so that V8 inlines this at each `yield*` and allocates no term.
    if (term.type !== "perform") return iteratorFor(other(term, host), host);
    const { context } = host.top;
    const evidence = evidenceFor(context, term.callee.effect);
    if (evidence === undefined || evidence.recording !== context.recording) {
      return iteratorFor(perform(term, host), host);
    }
    const clause = evidence.clauses[term.callee.index];
    if (clause.kind !== "tail") return suspended(term);
    const result = invoke(clause.run, evidence.self, term.args);
    if (typeof result !== "object") return finished(result);
    return iteratorFor(afterTail(result, term.callee, evidence, host), host);
  } catch (error) {
    return iteratorFor(thrown(host, error), host);
  }
}

/** An `Error` is left to the machine, which gathers its trace as it throws it into each caller. */
export function thrown(host: Host, error: unknown): object {
  if (isError(error)) return pend(host, throwing(error));
  throw error;
}

function iteratorFor(result: unknown, host: Host): Iterator<unknown> {
  return result === PENDING ? suspension(takePending(host)) : finished(result);
}

function suspension(request: Term): Iterator<unknown> {
  // An outcome that a generator yields is taken as its reply.
  return suspended(request.type === "unwind" ? defer(() => request) : request);
}

/** The term's value, or `PENDING`. Its error is thrown. */
export function here(next: Term, host: Host): unknown {
  const term = formOf(next);
  // The other cases are apart, so that this stays small enough for V8 to inline.
  return term.type === "perform" ? perform(term, host) : other(term, host);
}

function other(term: Form, host: Host): unknown {
  if (term.type === "return") return term.value;
  const { room, top } = host;
  if (top.context.recording !== undefined) watcherOf(top.context.recording)?.admit(term);
  if (term.type === "call" && room >= GENERATOR_ROOM) {
    return step(invoke(term.callee, term.self, term.args), host);
  }
  if (term.type === "generator" && term.body === UNIT && room >= GENERATOR_ROOM) {
    return step(term.item, host);
  }
  if (term.type === "defer") return deferred(term, host);
  if (term.type !== "compiled" || term.body !== UNIT || room <= STEP_ROOM) return pend(host, term);
  host.room = room - STEP_ROOM;
  try {
    return (term.item as CompiledFrame).start();
  } finally {
    host.room = room;
  }
}

function deferred(term: Form & { type: "defer" }, host: Host): unknown {
  const next = host.room > 0 ? takeShortcut(term, host.top.context.place) : undefined;
  return next === undefined ? pend(host, term) : here(next, host);
}

function perform(term: Perform, host: Host): unknown {
  const { callee: operation } = term;
  const { context } = host.top;
  const evidence = evidenceFor(context, operation.effect);
  if (evidence === undefined) return unserved(term, host);
  if (evidence.recording !== context.recording) return recorded(term, evidence, host);
  const clause = evidence.clauses[operation.index];
  if (clause.kind !== "tail") return pend(host, term);
  const result = invoke(clause.run, evidence.self, term.args);
  return typeof result === "object" ? afterTail(result, operation, evidence, host) : result;
}

/** An operation that a `multi` handler has to record, or that a replay recalls. */
function recorded(term: Perform, evidence: Evidence, host: Host): unknown {
  const { context } = host.top;
  const clause = evidence.clauses[term.callee.index];
  if (clause.kind === "forward") return pend(host, term);
  // A suspension must wait for the machine: a `finally` block may be about to become cleanup.
  if (captures(clause) && leftToReplay(context.recording) <= 1) return pend(host, term);
  const recording = soleRecording(context, evidence);
  if (recording === undefined) return pend(host, term);
  const reply = answerRecorded(recording, evidence.handler, clause, term.callee, term.args) as Form;
  if (reply.type === "throw") throw reply.value;
  return reply.type === "return" ? reply.value : pend(host, reply);
}

function unserved(term: Perform, host: Host): unknown {
  if (term.callee !== SYNC || host.top.context.recording !== undefined) return pend(host, term);
  const thunk = term.args[0] as () => unknown;
  return thunk();
}

/** The operation's result, given what its tail clause returned (rule 3). */
export function afterTail(
  result: unknown,
  operation: Operation,
  first: Evidence,
  host: Host,
): unknown {
  let body = runnable(result) as Form | undefined;
  if (body === undefined) return result;
  if (body.type === "defer" && host.room > 0) body = formOf(shortened(body, host));
  if (body.type === "return") return body.value;
  if (operation.performs) return under(body, markerOf(first, operation), host);
  let last = first;
  /** The evidence that was reached by another effect than that of the clause before it. */
  let turns: [from: Evidence, to: Evidence][] | undefined;
  // Clauses that only ask further out take no stack, however many they are.
  while (body.type === "perform" && body.callee.performs === undefined) {
    const { effect, index } = body.callee;
    const next = effect === last.effect ? last.shadowed : outerEvidence(last, effect);
    if (next === undefined || next.recording !== last.recording) break;
    const clause = next.clauses[index];
    if (clause.kind !== "tail") break;
    const reply = invoke(clause.run, next.self, body.args);
    body = runnable(reply) as Form | undefined;
    if (body === undefined) return reply;
    if (effect !== last.effect) {
      turns ??= [];
      turns.push([last, next]);
    }
    last = next;
  }
  if (last === first) return under(body, markerOf(first, operation), host);
  const passed = [first];
  for (let at = first, turn = 0; at !== last; passed.push(at)) {
    at = turns?.[turn]?.[0] === at ? turns[turn++][1] : (at.shadowed as Evidence);
  }
  const nest = (rest: Term, evidence: Evidence, index: number): Term =>
    new Nesting("delimit", rest, markerOf(evidence, index === 0 ? operation : undefined));
  return pend(host, passed.reduceRight(nest, body));
}

/** The rest of a tail clause, past a shortcut that it begins with, which needs no marker. */
export function shortened(rest: Term, { top: { context } }: Host): Term {
  return (context.recording === undefined && takeShortcut(rest, context.place)) || rest;
}

function markerOf({ handler }: Evidence, operation: Operation | undefined): Under {
  return new Under(handler, operation?.performs, undefined, operation);
}

function outerEvidence({ handler }: Evidence, effect: EffectInfo): Evidence | undefined {
  return lookUp(segmentOf(handler).outer.vector, effect);
}

/** Runs the rest of a tail clause with the evidence from outside its handler. */
function under(body: Term, marker: Under, host: Host): unknown {
  const { top, room } = host;
  if (room <= STEP_ROOM) return pend(host, new Nesting("delimit", body, marker));
  const { context } = top;
  top.context = inside(marker, context);
  host.room = room - STEP_ROOM;
  try {
    const result = here(body, host);
    if (result !== PENDING) return result;
    return pend(host, new Nesting("delimit", takePending(host), marker));
  } finally {
    top.context = context;
    host.room = room;
  }
}

function step(generator: AnyGenerator, host: Host): unknown {
  const { room } = host;
  host.room = room - GENERATOR_ROOM;
  try {
    const { done, value } = generator.next();
    return done ? value : pend(host, new Nesting("generator", yielded(value), generator));
  } finally {
    host.room = room;
  }
}
