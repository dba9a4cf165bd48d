import {
  type AnyEffect,
  type Async,
  HandlerError,
  handler,
  type OpenHandler,
  ReplayError,
  type Running,
  wait,
} from "@reprise/core";
import { placeOf, shortcut } from "@reprise/core/async/internal";
import {
  type Args,
  type Keys,
  type Returns,
  type Served,
  type TailNeeds,
  working,
} from "@reprise/core/internal";
import { effectInfo } from "@reprise/core/machine";
import { show } from "../arguments.js";
import { both } from "../terms.js";

// biome-ignore lint/suspicious/noConfusingVoidType: it is `void` that is being looked for
type Gives<V> = [V, void] extends [void, V] ? unknown : V | PromiseLike<V> | Running<V, unknown>;

/** A method for each operation of the effect `E`. */
export type Implementation<E> = {
  [K in Keys<E>]: (...args: Args<Served<E, K>>) => Gives<Returns<Served<E, K>>>;
};

type Waits<Result> = 0 extends 1 & Result
  ? never
  : Result extends PromiseLike<unknown>
    ? Async
    : never;

type Method = (...args: unknown[]) => unknown;

/**
 * A handler whose `tail` clauses are the methods of an object, which is their `this`. A method may be
 * plain, a generator or `async`. A promise that it returns is waited for. The methods are read once,
 * so put any spy on the object first.
 *
 * @example
 * main().handle(implement(Users, new UserTable(pool)));
 */
export function implement<E extends AnyEffect, O extends Implementation<E>>(
  effect: E,
  object: O,
): OpenHandler<
  E,
  TailNeeds<E, { [K in Keys<E>]: O[K] }> | { [K in Keys<E>]: Waits<Returns<O[K]>> }[Keys<E>]
>;
export function implement(effect: AnyEffect, object: Record<PropertyKey, unknown>): unknown {
  const { name, operations } = effectInfo(effect, "implement");
  if (Object(object) !== object) {
    throw new TypeError(
      `implement(${name}) was given ${show(object)}. Give an object with a method for each operation.`,
    );
  }
  const methods = operations.map(({ key, label }) => {
    const method = object[key];
    const tag = Object(method)[Symbol.toStringTag];
    if (typeof method !== "function" || tag === "AsyncGeneratorFunction") {
      const cure =
        typeof object === "function"
          ? "Give an instance, not the class."
          : "Give the object a plain, generator or async method of that name.";
      throw new HandlerError(`implement(${name}) has no method for ${label}. ${cure}`);
    }
    // V8 calls a bound function directly. A proxy would take `method.bind` for a call of its own.
    const bound: Method = Function.prototype.bind.call(method, object);
    return { key, label, bound, isAsync: tag === "AsyncFunction" };
  });
  const missed = methods.some(({ isAsync }) => isAsync) ? new Missed(object) : undefined;
  const clauses = methods.map(({ key, label, bound, isAsync }) => {
    if (!missed) return [key, calling(bound)];
    return [key, isAsync ? waiting(bound, label, missed) : calling(missed.checking(bound, label))];
  });
  return handler(effect).tail(Object.fromEntries(clauses));
}

/**
 * The `async` methods whose work a replay has skipped, and could not make up for. It can copy what
 * they did to an object's fields. One that has none keeps its state where no replay can see.
 */
class Missed {
  private readonly labels = new Set<string>();

  constructor(readonly object: object) {}

  /** A method that gives nothing was called for what it does. */
  skipped(label: string, result: unknown): void {
    if (result !== undefined) return;
    const properties = Object.values(Object.getOwnPropertyDescriptors(this.object));
    if (properties.every(({ value }) => typeof value === "function")) this.labels.add(label);
  }

  /** Throws if this method might read what another has written. */
  check(label: string): void {
    if (this.labels.size === 0 || this.labels.has(label)) return;
    throw new ReplayError(
      `${label} cannot be called in a copy: a replay does not call ${[...this.labels][0]} again, which is async, and the object has no fields that show its work. Make the object outside the multi handler, or keep its state in public fields.`,
    );
  }

  checking(method: Method, label: string): Method {
    return (...args) => {
      this.check(label);
      return method(...args);
    };
  }
}

/** An async method begins inside its wait, so a program that is cancelled does not begin it. */
function waiting(method: Method, label: string, missed: Missed): Method {
  return (...args) => {
    let called = false;
    const call = wait(() => {
      called = true;
      missed.check(label);
      return method(...args) as Promise<unknown>;
    });
    const skipped = (result: unknown): void => {
      if (!called) missed.skipped(label, result);
    };
    return shortcut((stack, { recorded } = placeOf(stack)) =>
      both(recorded ? working(missed.object, args, call, skipped) : call),
    );
  };
}

function calling(method: Method): Method {
  return (...args) => {
    const result = method(...args) as PromiseLike<unknown> | null | undefined;
    return typeof result === "object" && typeof result?.then === "function"
      ? awaiting(result)
      : result;
  };
}

function awaiting(thenable: PromiseLike<unknown>): unknown {
  // The wait may never start, as in a cancelled program, and then nobody would see a rejection.
  // A promise of any realm takes this call. Any other thenable may start its work in `then`.
  try {
    Promise.prototype.then.call(thenable, undefined, () => {});
  } catch {}
  return wait(() => thenable);
}
