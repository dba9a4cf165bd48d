// How `rateLimit` and `caching` read the time. They need no `Clock`, just as `sleep` needs none.
import { type Computation, effect, handler, op, pure, sync } from "@reprise/core";
import { guideAt, placeOf, shortcut, type TaskStack } from "@reprise/core/async/internal";
import { Request } from "@reprise/core/internal";
import { type Delimiter, effectInfo } from "@reprise/core/machine";
import { both, type Either, type Work } from "../terms.js";
import { watchersAt } from "./watcher.js";

export interface Dial {
  now(): number;
}

/** Fake timers replace `Date`, so it is looked up at each reading. */
const REAL: Dial = { now: () => Date.now() };

/** What the program does next hangs on a reading, so a recording keeps it like any answer. */
export const Reading = /* @__PURE__ */ effect("Reading", {
  time: /* @__PURE__ */ op<(read: () => number) => number>(),
});

/** `usual`, unless a handler of `Async` is around, as one is in virtual time and in a recording. */
function ifWatched<A>(watched: (stack: TaskStack) => Either, usual: Either): Work<A> {
  return both(
    shortcut((stack, place = placeOf(stack)) =>
      place.handled ? stack && both(watched(stack)) : both(usual),
    ),
  );
}

/** The clock by which a `sleep` here would pass: that of `explore`, or of the nearest watcher with one. */
export const nearestDial: Work<Dial> = /* @__PURE__ */ (() =>
  both(
    shortcut((stack, place = placeOf(stack)) => {
      const guide = guideAt(place);
      if (guide || !place.handled) return both(pure(guide ?? REAL));
      return stack && both(pure(watchersAt(stack).find(([one]) => "now" in one)?.[0] ?? REAL));
    }),
  ))();

export function timeOn(dial: Dial): Work<number> {
  return noted(() => dial.now());
}

function noted(read: () => number): Work<number> {
  const plain = sync(read);
  return ifWatched((stack) => (isRecorded(stack) ? Reading.time(read) : plain), plain);
}

function isRecorded(stack: TaskStack): boolean {
  const request = new Request(effectInfo(Reading, "").operations[0], []);
  return [...(stack.walk(false) as Iterable<Delimiter>)].some((one) => one.stops(request));
}

/** Goes around whatever intercepts `Reading`, to serve what that passes on. */
export function withReadings(program: Computation<unknown>): Computation<unknown> {
  return program.handle(handler(Reading).tail({ time: noted }));
}
