import type { Location } from "../language/syntax.js";
import { type DraftRow, draftRow, type Unifier } from "./unifier.js";

/**
 * How elaboration makes the row of a function agree with the row of the place where it is used.
 *
 * - `polymorphic`: by instantiating a row variable, as in the first program of section 3.3.3.
 * - `opened`: a named function has a closed row where it can, and is opened at each use, as in the
 *   second program. This is what the thesis says Koka does.
 * - `monomorphic`: every row is the least closed one, and any function can be opened.
 */
export type Style = "polymorphic" | "opened" | "monomorphic";

export class RowPolicy {
  private readonly unifier: Unifier;
  private readonly isMonomorphic: boolean;
  private readonly inclusions: [part: DraftRow, whole: DraftRow, at: Location][] = [];

  constructor(unifier: Unifier, style: Style) {
    this.unifier = unifier;
    this.isMonomorphic = style === "monomorphic";
  }

  fresh(labels: readonly string[] = []): DraftRow {
    const { unifier } = this;
    return draftRow(labels, unifier.unknown(true, this.isMonomorphic ? 0 : unifier.level));
  }

  /** A row that a function of row `effects` can be opened to, or the same row if there is none. */
  widen(effects: DraftRow, at: Location): DraftRow {
    if (this.isMonomorphic) {
      const wider = this.fresh();
      this.inclusions.push([effects, wider, at]);
      return wider;
    }
    const { labels, tail } = this.unifier.flatten(effects);
    return tail ? effects : this.fresh(labels);
  }

  /** Lets a function of row `effects` be called where the row is `ambient`. */
  allow(effects: DraftRow, ambient: DraftRow, at: Location): void {
    if (this.isMonomorphic) this.inclusions.push([effects, ambient, at]);
    else this.unifier.unify(ambient, this.widen(effects, at), at);
  }

  /** Gives each row the labels that flow into it, and no more. */
  settle(): void {
    for (let grew = true; grew; ) {
      grew = false;
      for (const inclusion of this.inclusions) grew = this.unifier.grow(...inclusion) || grew;
    }
  }
}
