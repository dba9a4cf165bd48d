import { handlerName } from "../misuse.js";
import type { Capture } from "./capture.js";
import type { Installed } from "./installed.js";
import type { Request } from "./request.js";
import { type Outcome, returning, type Term, term } from "./term.js";

const DISCARD = { discard: true, checked: false };

/** The `k` that a clause receives. */
export function continuationOf(capture: Capture, inCleanup: boolean): unknown {
  const k = (value: unknown): Term => term("resume", capture, returning(value));
  k.throw = (error: unknown): Term => term("resume", capture, term("throw", error));
  k.discard = (answer: unknown): Term => term("resume", capture, returning(answer), DISCARD);
  k.detach = (): unknown => {
    capture.detach();
    return k;
  };
  k.inCleanup = inCleanup;
  return k;
}

/** Evaluates `resume` if the handlers that the continuation depends on are still around it. */
export function checkSurroundings(capture: Capture, { needs, aims }: Request, resume: Term): Term {
  return term("defer", (stack) => {
    const clauses = new Set(needs);
    const targets = new Set(aims);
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
    // The cleanup can still finish. Only the unwinding has nowhere to go.
    return term("push", resume, "trap", (outcome: Outcome) =>
      outcome.kind === "unwind" && targets.has(outcome.a.origin)
        ? failure("was unwinding towards", outcome.a)
        : outcome,
    );
  });
}
