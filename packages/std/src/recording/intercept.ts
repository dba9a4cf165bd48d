import { type AnyEffect, Async, type Computation, handler } from "@reprise/core";
import { computationOf } from "../program.js";
import type { AnyProgram } from "../types.js";
import type { Question } from "./format.js";
import { encode } from "./values.js";

/** Effects by the names that a recording knows them by, as in `{ Console, Clock }`. */
export type NamedEffects = Readonly<Record<string, AnyEffect>>;

type Perform = (...args: unknown[]) => Computation<unknown>;

/** A clause for any operation. `forward` performs the operation again, further out. */
export type Serve = (question: Question, forward: Computation<unknown>) => unknown;

/** Puts `serve` between a program and the handlers of `effects`. */
export function intercepting(
  effects: NamedEffects,
  program: AnyProgram,
): (serve: Serve) => Computation<unknown> {
  if (Object.values(effects).includes(Async)) {
    throw new TypeError(
      "Async cannot be recorded, since a wait does not say what it is for. Record the effects whose handlers wait.",
    );
  }
  const body = computationOf(program);
  // A handler each, because two effects may have an operation of one name.
  return (serve) =>
    Object.entries(effects).reduce((inner, [name, effect]) => {
      const operations = effect as unknown as Record<PropertyKey, Perform>;
      const clauses = Reflect.ownKeys(operations).map((key) => [
        key,
        (...args: unknown[]) =>
          serve(questionOf(`${name}.${String(key)}`, args), operations[key](...args)),
      ]);
      return inner.handle(handler(effect).tail(Object.fromEntries(clauses)) as never) as never;
    }, body);
}

/** Arguments are only ever compared, so for one that cannot be stored its sort will do. */
function questionOf(ask: string, args: unknown[]): Question {
  return { ask, args: args.map((arg) => encode(arg, (of) => ({ $: "other", of }))) };
}
