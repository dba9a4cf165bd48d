import type { Capture } from "./capture.js";
import type { Delimiter } from "./delimiter.js";
import type { Frame } from "./frame.js";
import { isTerm, type Outcome, type Term, term } from "./term.js";

const UNWIND = { discard: true, checked: true };

/**
 * The frame under a running `control` or `multi` clause. When the clause ends, it unwinds a
 * continuation that was neither used nor detached (rule 10).
 *
 * Such frames must not pile up (rule 8). One that is pushed right onto another takes the other
 * into its own chain, from which those with nothing left to do are swept.
 */
export class ClauseFrame {
  /** The length of the chain, at most. It counts towards `maxDepth`. */
  length = 1;
  /** The clause whose last act this clause is. */
  older: ClauseFrame | undefined = undefined;
  private sweepAt = 4;

  constructor(
    readonly capture: Capture,
    /** Whether the clause is a generator, which may still end in `return k(v)`. */
    private generator: boolean,
  ) {}

  /**
   * Call before pushing, with the frame on top of the stack, if one is, and the innermost
   * delimiter. If it returns true, pop the former: this frame has taken it over.
   */
  enter(frame: Frame | undefined, delimiter: Delimiter | undefined): boolean {
    if (delimiter) this.capture.hold(delimiter);
    if (frame?.kind !== "clause" || this.older) return false;
    const top = frame.item;
    this.older = busy(top);
    if (!this.older) return true;
    this.length = top.length + 1;
    this.sweepAt = top.sweepAt;
    if (this.length > this.sweepAt) this.sweep();
    return true;
  }

  /** Call on the top frame after `resumed` was claimed. If it returns true, pop the frame. */
  endsWith(resumed: Capture): boolean {
    if (resumed === this.capture && resumed.used) resumed.ended = true;
    return !busy(this);
  }

  leave(outcome: Outcome): Term {
    const { capture, generator } = this;
    this.generator = false;
    if (
      generator &&
      outcome.kind === "return" &&
      isTerm(outcome.a) &&
      outcome.a.kind === "resume"
    ) {
      return term("clause", outcome.a, this);
    }
    if (capture.heldBy) capture.release();
    capture.ended = true;
    let next: Term = outcome;
    if (!capture.used && !capture.detached) {
      capture.dropped = true;
      next = term("resume", capture, outcome, UNWIND);
    }
    const older = busy(this.older);
    return older ? term("clause", next, older) : next;
  }

  private sweep(): void {
    this.length = 1;
    for (let frame: ClauseFrame = this; frame.older; frame = frame.older) {
      frame.older = busy(frame.older);
      if (!frame.older) break;
      this.length++;
    }
    this.sweepAt = 2 * this.length + 2;
  }
}

/** The first frame of a chain whose end still matters. */
function busy(chain: ClauseFrame | undefined): ClauseFrame | undefined {
  let frame = chain;
  for (; frame; frame = frame.older) {
    const { heldBy, detached, used, multi, ended } = frame.capture;
    if (heldBy || !(detached || (used && (ended || !multi)))) break;
  }
  return frame;
}
