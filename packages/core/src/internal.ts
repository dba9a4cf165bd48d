// What only Reprise's own packages need. It may change in any release.

// Handlers that are not made of clauses
export { Wrapper } from "./program/handlers.js";
export { AnyHandler, handlerOf } from "./program/term.js";

// Taking a user's programs and effects
export { effectOf } from "./program/effect.js";
export { termOf } from "./program/program.js";

// Evaluating inside `yield*`, with no suspension
export { currentHook, evaluateInPlace, finished, suspended } from "./program/yield-star.js";
export { invoke } from "./program/invoke.js";
export { type AnyGenerator, nameOf, runnable, yielded } from "./program/program.js";
export { Resume } from "./stack/continuation.js";
export { ClauseFrame } from "./stack/clause-frame.js";

// Tracing errors
export { Landing } from "./program/call-site.js";
export { isError } from "./program/engine.js";
export {
  entering,
  leaving,
  passesBy,
  passing,
  relayed,
  type Site,
  startingAt,
  tidy,
} from "./program/trace.js";
export { following, sitesOf, stoodHere } from "./program/stood.js";

// Telling cleanup why it runs
export { abandonedBy } from "./stack/abandoned.js";
export type { Unwinding } from "./stack/delimiter.js";

// Reaching a handler with no search
export { captures } from "./program/definition.js";
export { Request } from "./stack/request.js";
export {
  answerRecorded,
  heapOf,
  keepHeap,
  leftToReplay,
  performRecorded,
} from "./machine/recorded.js";

// Running compiled code, and copying its frames
export type { KnownOperation } from "./program/effect.js";
export {
  callback,
  KNOWN,
  ONLY_LOCAL,
  Stamp,
  TRACKED,
  tracked,
  tracking,
  usingOnlyLocal,
} from "./program/hints.js";
export type { Activation } from "./stack/frame.js";
export type { FrameNode } from "./stack/frame-list.js";
export { asCleanup } from "./cleanup/cleanup.js";
export { isPrimitive } from "./replay/contents.js";
export {
  type Heap,
  type Journal,
  journalOf,
} from "./replay/journal.js";
export type { Entry } from "./replay/entry.js";
export { type Cause, replays } from "./replay/report.js";
export { type Memory, MultiSuspension } from "./replay/multi-suspension.js";
export { goingOn, isFixed } from "./replay/sharing.js";

// What a replay does with objects
export { gifts } from "./replay/gifts.js";
export { verbatim, working } from "./replay/verbatim.js";

// The types of clauses
export type { TailNeeds } from "./program/types/builder.js";
export type { Declared, Keys, Served } from "./program/types/effect.js";
export type { Args, Returns } from "./program/types/generic.js";
