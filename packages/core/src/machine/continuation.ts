import { handlerName } from "../misuse.js";
import type { Capture } from "./capture.js";
import type { Installed } from "./installed.js";
import type { Notes } from "./notes.js";
import { type Outcome, returning, type Term, term } from "./term.js";

const DISCARD = { discard: true, checked: false };

const CAPTURE = Symbol("capture");

interface K {
  readonly [CAPTURE]: Capture;
}

/** The `k` that a clause receives. Its methods are shared, which saves onestate three closures. */
export function continuationOf(capture: Capture, inCleanup: boolean): unknown {
  const k = (value: unknown): Term => term("resume", capture, returning(value));
  k.throw = throwInto;
  k.discard = discard;
  k.detach = detach;
  k.inCleanup = inCleanup;
  k[CAPTURE] = capture;
  return k;
}

function throwInto(this: K, error: unknown): Term {
  return term("resume", captureOf(this, "throw"), term("throw", error));
}

function discard(this: K, answer: unknown): Term {
  return term("resume", captureOf(this, "discard"), returning(answer), DISCARD);
}

function detach(this: K): K {
  captureOf(this, "detach").detach();
  return this;
}

function captureOf(k: K | undefined, method: string): Capture {
  const capture = k?.[CAPTURE];
  if (capture !== undefined) return capture;
  throw new TypeError(`k.${method} was called without its k. Write (x) => k.${method}(x).`);
}

/** Evaluates `resume` if the handlers that the continuation depends on are still around it. */
export function checkSurroundings(capture: Capture, notes: Notes, resume: Term): Term {
  return term("defer", (stack) => {
    // A further resumption is of the frames as they were captured, with every tie that they had.
    const [clauses, targets] = [notes.needs, notes.aims].map((ties) =>
      capture.used ? new Set(ties?.keys()) : notes.current(ties),
    );
    for (const entry of stack.walk(false)) {
      if (entry.kind !== "handler") continue;
      clauses.delete(entry);
      targets.delete(entry.origin);
      if (!clauses.size && !targets.size) return resume;
    }
    const failure = (problem: string, { definition }: Installed): Outcome => {
      const absent = handlerName(definition.effects);
      return term("throw", capture.error(`${problem} ${absent}. Resume it inside that handler.`));
    };
    for (const absent of clauses) return failure("holds an unfinished tail clause of", absent);
    if (!targets.size) return resume;
    // The cleanup can still finish. Only the unwinding has nowhere to go.
    return term("push", resume, "trap", (outcome: Outcome) =>
      outcome.kind === "unwind" && targets.has(outcome.a.origin)
        ? failure("was unwinding towards", outcome.a)
        : outcome,
    );
  });
}
