// Part of a copy can go on outside its `multi` handler: after a shallow clause, or as a continuation
// that it has detached. It still has that copy's objects, so a journal goes with it. That finds
// the twins, and keeps any other copy that it runs in from taking it for a part of its own.
import type { Definition } from "../program/definition.js";
import { Nesting, type Term } from "../program/term.js";
import type { Recorder } from "../stack/delimiter.js";
import { Installed } from "../stack/installed.js";

const NO_CLAUSES: Definition = { effects: [], clauses: [], multi: true, shallow: false };

export function escorted(term: Term, journal: Recorder): Term {
  return new Nesting("delimit", term, new Installed(NO_CLAUSES, undefined, journal));
}
