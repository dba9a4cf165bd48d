// Handlers on coroutines, after Satoru Kawahara, "A new implementation of algebraic effects using
// coroutines" (master's thesis, Tsukuba 2020), figures 3.9 and 7.1.
import { Capture, type Request, type Term } from "@reprise/core/backend";
import type { Coroutine, Thread } from "./coroutine.js";

export const NAME = "coroutine";

/**
 * Performs an operation by yielding it. A resumer that cannot handle it resends it, by yielding in
 * its turn, so the continuation grows by one coroutine for each handler that is passed.
 */
export function perform(thread: Thread, request: Request): Term {
  let k: Coroutine | undefined;
  for (
    let { delimiter } = thread.running;
    delimiter !== undefined;
    { delimiter } = thread.running
  ) {
    thread.running.inner = k;
    k = thread.yield();
    if (!request.reaches(delimiter)) continue;
    const reply = request.answer(delimiter);
    if (reply === undefined) return new Capture(NAME, request, delimiter, k).start();
    rehandle(thread, k);
    return reply;
  }
  rehandle(thread, k);
  return request.answer(undefined) as Term;
}

/** Continues a captured coroutine, under its handler unless that is shallow. */
export function continueWith(thread: Thread, k: Coroutine): void {
  if (k.delimiter?.kind === "handler" && k.delimiter.gone) {
    // A coroutine that only resends would stay for ever, so the resumer takes over its frames.
    thread.running.frames.adopt(k.frames);
    rehandle(thread, k.inner);
  } else {
    rehandle(thread, k);
  }
}

/** Undoes the resends: each coroutine resumes the one whose operation it sent on. */
function rehandle(thread: Thread, outermost: Coroutine | undefined): void {
  for (let coroutine = outermost; coroutine !== undefined; ) {
    const { inner }: Coroutine = coroutine;
    coroutine.inner = undefined;
    thread.resume(coroutine);
    coroutine = inner;
  }
}
