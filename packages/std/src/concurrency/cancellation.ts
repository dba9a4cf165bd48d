// How a function that may wait is a point of cancellation when it has no need to (rule 21).
import { sync } from "@reprise/core";
import { CHECK, placeOf, shortcut } from "@reprise/core/async/internal";
import { returning, UNIT } from "@reprise/core/machine";
import { both, type Either, reached, type Work } from "../terms.js";
import { block } from "./start.js";

/** Whether the program goes on although it is cancelled, and is not in cleanup. */
export const isCancelled: Work<boolean> = /* @__PURE__ */ reached((stack) => {
  const place = placeOf(stack);
  return sync(() => place.doomed() !== undefined);
});

/**
 * Unwinds a cancelled program, unless it is in cleanup, and else is `sync(step).flatMap(then)`.
 * Nothing runs between the two.
 */
export function point<A, B = A>(step: () => A, then: (result: A) => Either = returning): Work<B> {
  return both(
    shortcut((stack, place = placeOf(stack)) =>
      both(place.recorded || place.doomed() ? checked(step, then) : then(step())),
    ),
  );
}

function checked<A>(step: () => A, then: (result: A) => Either): Work {
  const passed = isCancelled.flatMap((is) => (is ? block(CHECK) : UNIT) as Work);
  return passed.flatMap(() => sync(step)).flatMap((result) => then(result) as Work);
}

const nothing = (): void => {};
const CHECKPOINT = /* @__PURE__ */ point(nothing);

/** A `point` with no step. */
export function checkpoint<A = void>(then?: () => Either): Work<A> {
  return (then ? point(nothing, then) : CHECKPOINT) as Work<A>;
}
