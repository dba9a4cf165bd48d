import { type AnyEffect, handler, handlers, type OpenHandler } from "@reprise/core";
import { placeOf, shortcut } from "@reprise/core/async/internal";
import { ASYNC, effectInfo, performing, type Term } from "@reprise/core/machine";
import { calling } from "./call.js";
import { trialAt } from "./trial.js";

/**
 * A forwarding handler. Under `explore`, other tasks may run before and after each operation of these
 * effects, even if its fake answers at once. Elsewhere it does nothing.
 *
 * @example
 * all([deposit(5), deposit(7)]).handle(interleave(Bank)).handle(implement(Bank, fake));
 */
export function interleave<Effects extends readonly AnyEffect[]>(
  ...effects: Effects
): OpenHandler<Effects[number], Effects[number]>;
export function interleave(...effects: AnyEffect[]): unknown {
  if (effects.length === 0) {
    throw new TypeError("interleave was given no effect. Write interleave(Db), or list several.");
  }
  if (effects.length === 1) return pausing(effects[0]);
  return handlers(...([...new Set(effects)].map(pausing) as []));
}

/** A test builds its handlers anew in each of a thousand runs. */
const made = /* @__PURE__ */ new WeakMap<object, unknown>();

function pausing(effect: AnyEffect): unknown {
  if (made.has(effect)) return made.get(effect);
  const info = effectInfo(effect, "interleave");
  if (info === ASYNC) {
    throw new TypeError("interleave was given Async. Leave it out: explore sees every wait.");
  }
  const clauses = info.operations.map((operation) => {
    const clause = (...args: unknown[]): Term =>
      shortcut((stack, place = placeOf(stack)) => {
        const trial = trialAt(place);
        return trial ? calling(trial, place, operation, args, stack) : performing(operation, args);
      });
    return [operation.key, clause];
  });
  made.set(effect, handler(effect).tail(Object.fromEntries(clauses)));
  return made.get(effect);
}
