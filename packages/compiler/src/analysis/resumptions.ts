// Finds the clauses whose `k` goes nowhere, so that the runtime need not make a function for it.
import type { Module } from "./module.js";
import { isDelegatedCall } from "./obstacles.js";
import type { Binding } from "./scope.js";
import { type FunctionNode, parametersOf } from "./syntax.js";

/** The `k` of a clause, if each use of it is a `yield* k(…)` in the clause itself. */
export function onlyResumed(
  clause: FunctionNode,
  module: Module,
  continuations: ReadonlySet<Binding | undefined>,
): Binding | undefined {
  const k = module.declared.get(parametersOf(clause)[0]);
  if (!k || !continuations.has(k) || k.reassigned || k.implied.length > 0) return undefined;
  if (module.scopes.get(clause)?.bindings.get("arguments")?.references.length) return undefined;
  return k.references.every((use) => isDelegatedCall(use, module)) ? k : undefined;
}
