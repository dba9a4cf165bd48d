// A detached continuation has the objects of the copy of a `multi` body that it was captured in,
// wherever it is resumed (rule 13).
import type { Term } from "../program/term.js";

export interface Copy {
  /** Copies of one body have the same. */
  readonly era: number;
  /** The term that resumes a part of it, in any place. */
  around(resumption: Term): Term;
}

/** The copies that have control and whose objects matter, the outermost first. */
export const running: Copy[] = [];

/** The copies that were running as a continuation was captured: the innermost of each body. */
export class Origin {
  private readonly copies = running.filter(
    ({ era }, i) => running.findLastIndex((other) => other.era === era) === i,
  );
  /** The resumption that they have just gone around, and which comes to be claimed again. */
  private passed: Term | undefined = undefined;

  /** What to evaluate in place of a resumption, if anything. */
  escort(resume: Term & { readonly how?: unknown }): Term | undefined {
    const isDone = resume.how === "checked" || resume === this.passed;
    this.passed = isDone ? undefined : resume;
    if (isDone) return undefined;
    return this.copies.reduceRight<Term>((inner, copy) => copy.around(inner), resume);
  }
}
