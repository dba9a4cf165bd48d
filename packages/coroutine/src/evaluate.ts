import {
  attempt,
  deliver,
  isOutcome,
  type Outcome,
  overflow,
  Request,
  SYNC,
  start,
  survives,
  type Term,
  term,
} from "@reprise/core/backend";
import { Coroutine, Thread } from "./coroutine.js";
import { continueWith, NAME, perform } from "./handler.js";

/** Runs a program as the main coroutine of a new thread. */
export function evaluate(program: Term, maxDepth: number): Outcome {
  const thread = new Thread();
  for (let next = program; ; ) {
    try {
      const { frames, delimiter } = thread.running;
      if (!isOutcome(next)) {
        next = step(thread, next, maxDepth);
      } else if (frames.top !== undefined) {
        const outcome = next;
        next = deliver(frames.top, outcome);
        if (!survives(frames.top, outcome, next)) frames.pop();
      } else if (delimiter) {
        // The coroutine has ended: its last yield is its outcome.
        thread.yield();
        next = delimiter.leave(next);
      } else {
        return next;
      }
    } catch (error) {
      next = term("throw", error);
    }
  }
}

function step(thread: Thread, next: Exclude<Term, Outcome>, maxDepth: number): Term {
  const { frames, delimiter, recorded } = thread.running;
  switch (next.kind) {
    case "perform":
      if (next.a === SYNC && !recorded) return attempt(next.b[0] as () => unknown);
      return perform(thread, new Request(next.a, next.b));
    case "resume": {
      const k = next.a.suspension?.frames as Coroutine;
      const outcome = next.a.claim(next, NAME);
      while (frames.top?.kind === "clause" && frames.top.item.endsWith(next.a)) frames.pop();
      if (!isOutcome(outcome)) return outcome;
      continueWith(thread, k);
      return thread.depth > maxDepth ? overflow(maxDepth) : outcome;
    }
    case "call":
      frames.push("generator", next.a.apply(next.c, next.b));
      return thread.depth > maxDepth ? overflow(maxDepth) : start();
    case "push":
      frames.push(next.b, next.c);
      return thread.depth > maxDepth ? overflow(maxDepth) : next.a;
    case "clause":
      if (next.b.enter(frames.top, delimiter)) frames.pop();
      frames.push("clause", next.b);
      return next.b.length > maxDepth ? overflow(maxDepth) : next.a;
    case "defer":
      return thread.depth > maxDepth ? overflow(maxDepth) : next.a(thread);
    case "delimit":
      thread.resume(new Coroutine(next.b));
      return next.a;
  }
}
