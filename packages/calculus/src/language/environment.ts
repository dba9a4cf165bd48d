import type { Binder } from "./syntax.js";

/** An immutable map from names, innermost binding first. `undefined` is the empty one. */
export type Environment<T> =
  { readonly name: Binder; readonly value: T; readonly outer: Environment<T> } | undefined;

export function bind<T>(outer: Environment<T>, name: Binder, value: T): Environment<T> {
  return name === "_" || name === "()" ? outer : { name, value, outer };
}

/** Programs are closed, so a missing name is a fault of the caller's and not of the program's. */
export function lookup<T>(environment: Environment<T>, name: string): T {
  for (let entry = environment; entry; entry = entry.outer) {
    if (entry.name === name) return entry.value;
  }
  throw new ReferenceError(`${name} is not bound: only closed programs can be run.`);
}
