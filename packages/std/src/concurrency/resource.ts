/// <reference lib="esnext.disposable" preserve="true" />
import {
  type Async,
  type Computation,
  handler,
  type Program,
  pure,
  sync,
  wait,
} from "@reprise/core";
import { isWait, suspendShielded } from "@reprise/core/async/internal";
import { asCleanup } from "@reprise/core/internal";
import { type Outcome, throwing } from "@reprise/core/machine";
import { needFunction } from "../arguments.js";
import { computationOf, isGenerator } from "../program.js";
import { both, type Either, installing, reached, trapping, type Work } from "../terms.js";
import type { AnyProgram } from "../types.js";
import { checkpoint } from "./cancellation.js";
import { Scoping } from "./nursery.js";
import type { Scope } from "./scope.js";
import { Group, type Task } from "./task.js";

/** The effects of disposing of an `R`. */
type Disposal<R> = R extends AsyncDisposable ? Async : never;

/**
 * Leaves cleanup for the end of the nearest scope: a program, or an object with `Symbol.dispose` or
 * `Symbol.asyncDispose`. Cancellation cannot interrupt it. It sees the handlers around the scope.
 *
 * @example
 * yield* defer(Console.log("done"));
 */
export function defer<E = never>(cleanup: Program<unknown, E>): Computation<void, Scope<E>>;
export function defer<R extends Disposable | AsyncDisposable>(
  resource: R,
): Computation<void, Scope<Disposal<R>>>;
export function defer(cleanup: unknown): unknown {
  // Generators are disposable too, on newer runtimes.
  const disposal = isGenerator(cleanup) ? undefined : disposalOf(cleanup);
  const release = (disposal ?? computationOf(cleanup, "defer")) as Work;
  return pure().flatMap(() => Scoping.defer(new Group(() => release)));
}

/**
 * Gets a resource, and releases it at the end of the nearest scope. With no `release`, it is
 * disposed of by its `Symbol.asyncDispose` or `Symbol.dispose`. Cancellation interrupts neither
 * step, so put any `timeout` for the first inside it. A task that `program` starts belongs to the
 * resource, and lives until the release has ended.
 *
 * @example
 * const client = yield* acquire(wait(() => pool.connect()), (client) => sync(() => client.release()));
 * const file = yield* acquire(wait(() => open(path)));
 */
export function acquire<R, E = never, E2 = never>(
  program: Program<R, E>,
  release: (resource: R) => Computation<unknown, E2> | Generator<E2, unknown, never>,
): Computation<R, E | Scope<E2>>;
export function acquire<R extends Disposable | AsyncDisposable, E = never>(
  program: Program<R, E>,
): Computation<R, E | Scope<Disposal<R>>>;
export function acquire(program: AnyProgram, release?: (resource: never) => AnyProgram): unknown {
  if (release !== undefined) needFunction("acquire's release", release);
  return acquiring(computationOf(program, "acquire"), release as Release | undefined);
}

type Release = (resource: unknown) => Work;

/** One call of `acquire`. */
interface Acquisition {
  readonly group: Group;
  /** The tasks that its program has started. */
  readonly started: Task<unknown>[];
}

function acquiring(get: Work, release: Release | undefined): Work {
  return checkpoint(() => {
    const own: Acquisition = { group: new Group(), started: [] };
    const getting = both(isWait(both(get)) ? get : installing(adopting, own, get));
    const shielded = reached((stack) => suspendShielded(stack, getting) ?? asCleanup(getting));
    // Nothing waits between getting the resource and deferring its release, so nothing can cancel.
    return trapping(shielded, (outcome) => {
      if (outcome.type !== "return") return giveUp(own, outcome);
      try {
        own.group.release = cleanupOf(outcome.value, release);
      } catch (error) {
        return giveUp(own, throwing(error));
      }
      return Scoping.defer(own.group).map(() => outcome.value);
    });
  });
}

function cleanupOf(resource: unknown, release: Release | undefined): () => Work {
  if (release) return () => computationOf(release(resource), "acquire, by its release,");
  const disposal = disposalOf(resource);
  if (disposal) return () => both(disposal);
  throw new TypeError(
    "acquire got a resource with no Symbol.dispose or Symbol.asyncDispose. Give it a release function.",
  );
}

function giveUp({ group, started }: Acquisition, outcome: Outcome): Either {
  if (started.length === 0) return outcome;
  // With no resource, the tasks that were started for it have nothing left to do.
  const ending = started.reduceRight<Work>(
    (earlier, task) => earlier.flatMap(() => task.cancel() as Work),
    both(Scoping.defer(group)),
  );
  return asCleanup(both(ending), outcome);
}

/** Puts the tasks that its body starts in an acquisition's group, unless one inside has claimed them. */
const adopting = /* @__PURE__ */ (() =>
  handler(Scoping)
    .local((): unknown => undefined)
    .tail({
      spawn(task, inner) {
        const { group, started } = this.local as Acquisition;
        return Scoping.spawn(task, inner ?? group).map((running) => {
          if (!inner) started.push(running);
          return running;
        });
      },
    })
    .forward())();

function disposalOf(resource: unknown): Computation<unknown, Async> | undefined {
  const methods = Object(resource);
  // Where the symbols are missing, compilers and polyfills agree on these.
  const later = methods[Symbol.asyncDispose ?? Symbol.for("Symbol.asyncDispose")];
  if (typeof later === "function") return wait(async () => later.call(resource));
  const now = methods[Symbol.dispose ?? Symbol.for("Symbol.dispose")];
  return typeof now === "function" ? sync(() => now.call(resource)) : undefined;
}
