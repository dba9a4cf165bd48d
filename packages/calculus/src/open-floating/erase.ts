import { TOTAL } from "./rows.js";
import { type Rewriter, rewrite, type Term, type TypedProgram } from "./terms.js";
import { UNIT } from "./types.js";

const ERASURE: Rewriter = { term: eraseTerm, type: () => UNIT, row: () => TOTAL };

/** Definition 1. A term of λε is one with no `Λ`, `open` or `under`, and blank annotations. */
function eraseTerm(term: Term): Term {
  switch (term.kind) {
    case "generalize":
    case "instantiate":
    case "open":
    case "under":
    case "closed":
      return eraseTerm(term.body);
    case "perform":
      return { ...term, row: TOTAL, types: [] };
    case "resumption": {
      const frames = term.frames.flatMap(({ parent, index }) =>
        ["instantiate", "open", "under"].includes(parent.kind)
          ? []
          : [{ parent: eraseTerm(parent), index }],
      );
      return { ...term, row: TOTAL, type: UNIT, frames };
    }
    default:
      return rewrite(term, ERASURE);
  }
}

export function erase({ signature, body }: TypedProgram): TypedProgram {
  return { signature, row: TOTAL, body: eraseTerm(body) };
}
