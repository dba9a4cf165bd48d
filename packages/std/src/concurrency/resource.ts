/// <reference lib="esnext.disposable" preserve="true" />
import {
  type Async,
  type Computation,
  ensure,
  fx,
  type Program,
  pure,
  sync,
  wait,
} from "@reprise/core";
import { needFunction } from "../arguments.js";
import { computationOf, isGenerator } from "../program.js";
import type { AnyProgram } from "../types.js";
import type { Work } from "./fiber.js";
import { type Scope, Scoping, scope } from "./scope.js";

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
  return Scoping.defer(scope(disposal ?? (cleanup as Work)) as Work);
}

/**
 * Gets a resource, and releases it at the end of the nearest scope. With no `release`, it is
 * disposed of by its `Symbol.asyncDispose` or `Symbol.dispose`. Cancellation interrupts neither
 * step, so put any `timeout` for the first inside it.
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
  return acquiring(computationOf(program), release as Release | undefined);
}

type Release = (resource: unknown) => Work;

const acquiring = /* @__PURE__ */ fx(function* (get: Work, release: Release | undefined) {
  let resource: unknown;
  // As cleanup, it cannot be cancelled between getting the resource and deferring its release.
  yield* ensure(pure(), function* () {
    resource = yield* get;
    const cleanup: Program<unknown, Async> | undefined = release
      ? () => release(resource)
      : disposalOf(resource);
    if (!cleanup) {
      throw new TypeError(
        "acquire got a resource with no Symbol.dispose or Symbol.asyncDispose. Give it a release function.",
      );
    }
    yield* defer(cleanup);
  });
  return resource;
});

function disposalOf(resource: unknown): Computation<unknown, Async> | undefined {
  const methods = Object(resource);
  // Where the symbols are missing, compilers and polyfills agree on these.
  const later = methods[Symbol.asyncDispose ?? Symbol.for("Symbol.asyncDispose")];
  if (typeof later === "function") return wait(async () => later.call(resource));
  const now = methods[Symbol.dispose ?? Symbol.for("Symbol.dispose")];
  return typeof now === "function" ? sync(() => now.call(resource)) : undefined;
}
