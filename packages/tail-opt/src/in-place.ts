// The fast path: a `yield*` that never suspends its generator. A tail clause is called where the
// operation is, as in Daan Leijen, "Implementing Algebraic Effects in C", §5, and so is an `fx`
// function. Whatever needs the stack goes to the machine.
import {
  cameThrough,
  finished,
  type Installed,
  invoke,
  runnable,
  SYNC,
  suspended,
  type Term,
  term,
  Under,
  yielded,
} from "@reprise/core/backend";
import { type Context, evidenceFor } from "./context.js";
import type { Machine } from "./machine.js";

/** How many calls may be on the native stack at once. The next one moves them all to the heap. */
const MAX_NESTED = 48;

export function inPlace(next: Term, machine: Machine): Iterator<unknown> {
  if (next.kind === "perform") return perform(next, machine);
  if (next.kind === "call") return call(next, machine);
  return next.kind === "return" ? finished(next.a) : suspended(next);
}

function perform(next: Term<"perform">, machine: Machine): Iterator<unknown> {
  const { a: operation } = next;
  const { context } = machine.top;
  const evidence = evidenceFor(context, operation.effect);
  if (evidence === undefined) return unserved(next, context);
  const clause = evidence.clauses[operation.index];
  if (clause.kind !== "tail" || evidence.journal !== context.journal) return suspended(next);
  const result = invoke(clause.run, evidence.self, next.b);
  // The other cases are apart so that this much is inlined: see onestate_tail.
  return typeof result === "object" ? finishOrRun(result, evidence.handler) : finished(result);
}

function finishOrRun(result: unknown, handler: Installed): Iterator<unknown> {
  const body = runnable(result);
  return body ? suspended(term("delimit", body, new Under(handler))) : finished(result);
}

function unserved(next: Term<"perform">, context: Context): Iterator<unknown> {
  if (next.a !== SYNC || context.journal !== undefined) return suspended(next);
  const thunk = next.b[0] as () => unknown;
  return finished(thunk());
}

function call(next: Term<"call">, machine: Machine): Iterator<unknown> {
  const { nested } = machine;
  if (nested >= MAX_NESTED || machine.top.depth + nested >= machine.maxDepth)
    return suspended(next);
  const generator = invoke(next.a, next.c, next.b);
  machine.nested = nested + 1;
  try {
    const step = generator.next();
    if (step.done) return finished(step.value);
    // The callee needs the machine. Each caller adds its callee to the request, and yields in turn.
    return suspended(term("push", yielded(step.value), "generator", generator));
  } catch (error) {
    cameThrough(error, generator);
    throw error;
  } finally {
    machine.nested = nested;
  }
}
