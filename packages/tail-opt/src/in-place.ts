// The fast path: a `yield*` that never suspends its generator. A tail clause is called where the
// operation is, as in Daan Leijen, "Implementing Algebraic Effects in C", §5, and so is an `fx`
// function. Whatever needs the stack goes to the machine.
import {
  cameThrough,
  finished,
  invoke,
  runnable,
  SYNC,
  suspended,
  type Term,
  term,
  Under,
  yielded,
} from "@reprise/core/backend";
import { evidenceFor } from "./context.js";
import type { Machine } from "./machine.js";

/** How many calls may be on the native stack at once. The next one moves them all to the heap. */
const MAX_NESTED = 48;

export function inPlace(next: Term, machine: Machine): Iterator<unknown> {
  if (next.kind === "perform") return perform(next, machine);
  if (next.kind === "call") return call(next, machine);
  return next.kind === "return" ? finished(next.a) : suspended(next);
}

function perform(next: Term<"perform">, machine: Machine): Iterator<unknown> {
  const { a: operation, b: args } = next;
  const { context } = machine.top;
  const evidence = evidenceFor(context, operation.effect);
  if (evidence === undefined) {
    if (operation !== SYNC || context.journal !== undefined) return suspended(next);
    const thunk = args[0] as () => unknown;
    return finished(thunk());
  }
  const clause = evidence.clauses[operation.index];
  if (clause.kind !== "tail" || evidence.journal !== context.journal) return suspended(next);
  const { handler } = evidence;
  const result = invoke(clause.run, handler.self, args);
  const body = runnable(result);
  return body === undefined
    ? finished(result)
    : suspended(term("delimit", body, new Under(handler)));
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
