import { link, moment, unlink } from "../program/causes.js";
import { type AnyGenerator, yielded } from "../program/program.js";
import { closing, sitesOf } from "../program/stood.js";
import { Nesting, type Term, UNIT } from "../program/term.js";
import { Delimiter, type Outcome, type Unwinding } from "../stack/delimiter.js";
import { CLEANUP } from "../stack/dependencies.js";
import type { Request } from "../stack/request.js";

/** Cleanup is running inside. When it returns, the outcome that it interrupted goes on (rule 11). */
export class Cleanup extends Delimiter {
  readonly kind = "cleanup";
  private readonly began = moment();

  /** With none pending, its own result goes on. */
  constructor(private readonly pending: Outcome | undefined) {
    super();
  }

  protected meet(request: Request): undefined {
    const dependencies = request.depending();
    dependencies.add(CLEANUP);
    for (
      let next: Unwinding["value"] = this.pending ?? UNIT;
      isUnwinding(next);
      next = next.value
    ) {
      dependencies.add(next.target.origin.destination as object);
    }
  }

  override leave(outcome: Outcome): Term {
    if (outcome.type === "return") return this.pending ?? outcome;
    if (outcome.type === "unwind") return outcome;
    let pending: Unwinding["value"] = this.pending ?? UNIT;
    while (isUnwinding(pending)) pending = pending.value;
    unlink(outcome.value, this.began);
    if (typeof pending !== "function" && pending.type === "throw") {
      link(outcome.value, (pending as Outcome).value);
    }
    return outcome;
  }
}

function isUnwinding(next: Unwinding["value"]): next is Unwinding {
  return typeof next !== "function" && next.type === "unwind";
}

/** The term that runs `cleanup`, and then goes on with `pending`, or else with its result. */
export function asCleanup(cleanup: Term, pending?: Outcome): Term {
  return new Nesting("delimit", cleanup, new Cleanup(pending));
}

/** Runs a generator's `finally` blocks. If they need the backend, they go on as cleanup. */
export function close(generator: AnyGenerator, unwinding: Unwinding): Term {
  let step: IteratorResult<unknown>;
  closing.sites = sitesOf(unwinding);
  try {
    step = generator.return(undefined);
  } finally {
    closing.sites = undefined;
  }
  if (step.done) return unwinding;
  return asCleanup(new Nesting("generator", yielded(step.value), generator), unwinding);
}
