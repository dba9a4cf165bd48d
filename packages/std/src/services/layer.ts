import { fx, type Handling, handler, mask, type OpenHandler, type Program } from "@reprise/core";
import { AnyHandler, Wrapper } from "@reprise/core/internal";
import type { Term } from "@reprise/core/machine";
import { show } from "../arguments.js";
import { checkpoint } from "../concurrency/cancellation.js";
import { Scoping } from "../concurrency/nursery.js";
import { scope, type Unscoped } from "../concurrency/scope.js";
import { Group } from "../concurrency/task.js";
import { computationOf } from "../program.js";
import type { Work } from "../terms.js";

/** Each task is a group of its own, so it ends in its turn among what was acquired and deferred. */
const inOrder = /* @__PURE__ */ handler(Scoping)
  .tail({
    *spawn(task, inner) {
      if (inner) return yield* Scoping.spawn(task, inner);
      const group = new Group();
      yield* Scoping.defer(group);
      return yield* Scoping.spawn(task, group);
    },
  })
  .forward();

const serve = /* @__PURE__ */ fx(function* (setup: Work, body: Work) {
  const made: unknown = yield* setup.handle(inOrder);
  if (!(made instanceof AnyHandler)) {
    throw new TypeError(
      `A layer's setup returned ${show(made)}, which is no handler. Return one, such as implement(Effect, object).`,
    );
  }
  // The set-up may have been cancelled, or a task of it may have failed, while it was acquiring.
  yield* checkpoint();
  return yield* mask(Scoping, body).handle(made as never);
});

/**
 * A handler that has to be set up. Each time that it is installed, `setup` runs in a scope of its own,
 * and returns the handler that serves the body. When the body ends, so does all that `setup` acquired,
 * deferred and spawned, the latest first. What the body spawns or defers belongs to the scope outside.
 *
 * @example
 * const database = layer(function* () {
 *   const pool = yield* acquire(wait(() => connect(url)), (pool) => wait(() => pool.end()));
 *   return implement(Users, new UserTable(pool));
 * });
 */
export function layer<Handles, Needs, Extra, E = never>(
  setup: Program<OpenHandler<Handles, Needs, Extra>, E>,
): OpenHandler<Handles, Unscoped<E> | Unscoped<Needs>, Extra>;
export function layer<Handles, Answers, Needs, Shape, E = never>(
  setup: Program<Handling<Handles, never, Answers, Needs, Shape>, E>,
): Handling<Handles, never, Answers, Unscoped<E> | Unscoped<Needs>, Shape>;
export function layer(setup: unknown): unknown {
  const setUp = computationOf(setup, "layer");
  const around = (body: unknown): unknown => scope(serve(setUp, body as Work));
  return new Wrapper("layer", around as (body: Term) => Term);
}
