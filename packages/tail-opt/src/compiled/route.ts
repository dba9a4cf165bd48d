// How a compiled `yield* f(x)` reaches its target. `open` looks up the evidence, and the route that
// it returns is good until the function next waits, so compiled code keeps it across loops. This is
// the open floating of Naoya Furudono's bachelor's thesis (Tokyo Tech 2021), done as the code runs.
import {
  invoke,
  KNOWN,
  type KnownOperation,
  leftToReplay,
  TRACKED,
  yielded,
} from "@reprise/core/internal";
import {
  type Clause,
  type Installed,
  Nesting,
  type Operation,
  type Resume,
  Term,
  throwing,
  UNIT,
} from "@reprise/core/machine";
import type { Context } from "../context.js";
import { type Evidence, lookUp } from "../evidence.js";
import { type Host, PENDING, pend } from "../host.js";
import { afterTail, here, thrown } from "../in-place.js";
import type { Machine } from "../machine.js";
import { watcherOf } from "../recorded.js";
import { Failure, readsOnlyLocal, tailFormOf } from "./clauses.js";
import type { Code, Direct } from "./code.js";
import { ELSEWHERE } from "./host.js";
import { resumeHere } from "./resumption.js";
import { searchAt } from "./search.js";

/** What the result of `run` is, if it is an object. Any other result is the value. */
type Result =
  | "value"
  | "tail clause's"
  | "resumed with"
  | "abort's arguments"
  | "operation"
  | "request"
  | "any function's";

/** Compiled code calls `route.run(…)`: V8 inlines a method, but not `f.call(self)`. */
export class Route {
  constructor(
    /** The function for which it may be used again. */
    readonly callee: unknown,
    readonly run: Direct,
    readonly result: Result,
    /** The function that `run` passes its arguments on to, or else the clause, and its `this`. */
    readonly target: unknown,
    readonly self: unknown,
    readonly evidence: Evidence | undefined,
    readonly operation?: Operation,
  ) {}

  get handler(): Installed | undefined {
    return this.evidence?.handler;
  }

  // A clause that uses `this` for nothing else can have the route as that, one load nearer.
  get local(): unknown {
    return (this.self as Installed["self"]).local;
  }

  set local(value: unknown) {
    (this.self as Installed["self"]).local = value;
  }
}

function passOn(this: unknown, ...args: unknown[]): unknown {
  const { target, self } = this as Route;
  return invoke(target as Direct, self, args);
}

function collect(...args: unknown[]): unknown {
  return args;
}

/** Calls any function. Its result is made a term, so that even a primitive gets to `settle`. */
function callAny(this: unknown, ...args: unknown[]): unknown {
  const { target, self } = this as Route;
  return termFor(invoke(target as Direct, self, args));
}

function refuse(this: unknown): never {
  throw new TypeError(`${(this as Route).target} is not a function`);
}

/** The route of a site that has not run yet. No callee matches it. */
export const CLOSED: Route = new Route(PENDING, refuse, "value", "", undefined, undefined);

type Known = Code | KnownOperation;

/** `text` is the callee as the source has it, and `at` its place, for errors and reports. */
export function open(on: Host, callee: unknown, self: unknown, text: string, at?: string): Route {
  const known = (callee as { [KNOWN]?: Known } | undefined)?.[KNOWN];
  // Another backend must see each call, to count it towards its `maxDepth`.
  if (known === undefined || known.callee !== callee || on === ELSEWHERE)
    return toAny(on, callee, self, text, at);
  const { context } = on.top;
  if (known.operation === undefined) {
    if (context.recording !== undefined && known.stamp !== TRACKED) searchAt(on)?.enters(known);
    return (known.route as Route | undefined) ?? toCode(on, known, self);
  }
  const { operation } = known;
  const evidence = lookUp(context.vector, operation.effect);
  if (evidence === undefined) return general(known);
  // The rare cases are apart, so that this stays small enough for V8 to inline.
  const route = evidence.routes?.[operation.index] as Route | undefined;
  const { recording } = context;
  if (route === undefined) return toOperation(known, evidence, context);
  if (evidence.recording === recording) return route;
  return evidence.handler === recording && leftToReplay(recording) === 0 ? route : general(known);
}

function toAny(on: Host, callee: unknown, self: unknown, text: string, at?: string): Route {
  searchAt(on)?.calls(callee, self, at, text);
  return typeof callee === "function"
    ? new Route(PENDING, callAny, "any function's", callee, self, undefined)
    : new Route(PENDING, refuse, "value", text, self, undefined);
}

function toCode(on: Host, code: Code, self: unknown): Route {
  if (code.readsThis) return toAny(on, code.callee, self, code.name ?? "");
  code.route = new Route(code.callee, code.direct, "value", undefined, undefined, undefined);
  return code.route as Route;
}

function toOperation(known: KnownOperation, evidence: Evidence, context: Context): Route {
  const { index } = known.operation;
  if (evidence.recording !== context.recording && !endsStretch(evidence, index, context))
    return general(known);
  evidence.routes ??= [];
  evidence.routes[index] ??= toClause(known, evidence.clauses[index], evidence);
  return evidence.routes[index] as Route;
}

/** A search's own `multi` and `abort` operations go straight to `searchOn`, unless a replay recalls them. */
function endsStretch({ handler, clauses }: Evidence, index: number, context: Context): boolean {
  const { kind } = clauses[index];
  if (handler !== context.recording || leftToReplay(handler) > 0) return false;
  return kind === "multi" || (kind === "abort" && watcherOf(handler) !== undefined);
}

function toClause(
  { callee, operation }: KnownOperation,
  clause: Clause,
  evidence: Evidence,
): Route {
  const { handler, self } = evidence;
  const { kind, run } = clause;
  const deep = !handler.definition.shallow && !clause.shallow;
  const tail = kind === "tail" ? run : kind === "control" && deep ? tailFormOf(run) : undefined;
  if (kind === "abort" && handler.recorder === undefined)
    return new Route(callee, collect, "abort's arguments", clause, self, evidence);
  if (tail === undefined)
    return new Route(callee, callee as Direct, "request", clause, undefined, undefined);
  // In a search, the undo log follows `this.local` to its object, and goes through no getter.
  const method = readsOnlyLocal(tail) && !evidence.recording ? (tail as Direct) : passOn;
  const result = kind === "tail" ? "tail clause's" : "resumed with";
  return new Route(callee, method, result, tail, self, evidence, operation);
}

/** The operation's own function makes the term, as it does for a generator. */
function general(known: KnownOperation): Route {
  const { callee } = known;
  known.route ??= new Route(callee, callee as Direct, "operation", undefined, undefined, undefined);
  return known.route as Route;
}

/** The value of a `yield*` whose route has returned an object, or else `PENDING`. */
export function settle(on: Host, result: unknown, route: Route): unknown {
  // The other cases are apart, so that this stays small enough for V8 to inline.
  const kind = route.result;
  if (kind === "value") return result;
  if (kind === "any function's") return delegate(on, result);
  if (kind !== "request") return finish(on, result, route);
  pend(on, result as Term);
  on.server = route.target as Clause;
  return PENDING;
}

function finish(on: Host, result: unknown, route: Route): unknown {
  try {
    return resultOf(on, result, route);
  } catch (error) {
    return thrown(on, error);
  }
}

function resultOf(on: Host, result: unknown, route: Route): unknown {
  const evidence = route.evidence as Evidence;
  switch (route.result) {
    case "operation":
      return here(result as Term, on);
    case "tail clause's":
      return afterTail(result, route.operation as Operation, evidence, on);
    case "abort's arguments":
      return pend(on, evidence.handler.reply(route.target as Clause, result as unknown[]));
    default:
      // The error of a control clause leaves from its handler (rule 9).
      if (!(result instanceof Failure)) return result;
      return pend(on, evidence.handler.unwind(throwing(result.error)));
  }
}

function* drain(operand: Iterable<unknown>): Generator<unknown, unknown, unknown> {
  return yield* operand as Generator<unknown, unknown, unknown>;
}

function termFor(operand: unknown): Term {
  return operand instanceof Term
    ? operand
    : new Nesting("generator", UNIT, drain(operand as Iterable<unknown>));
}

/** `yield* operand`: its value, or `PENDING`. */
export function delegate(on: Host, operand: unknown): unknown {
  const next = termFor(operand);
  try {
    if (on === ELSEWHERE) return pend(on, next);
    return next.type === "resume" ? resumeHere(on as Machine, next as Resume) : here(next, on);
  } catch (error) {
    return thrown(on, error);
  }
}

/** `yield operand`, with no star. */
export function yieldOne(on: Host, operand: unknown): unknown {
  return delegate(on, yielded(operand));
}
