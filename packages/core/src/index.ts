// Computations
export { fx, handle, mask, pure, sync, toComputation } from "./program/computation.js";
export { ensure } from "./cleanup/ensure.js";
export type { Computation, Program } from "./program/types/computation.js";

// Effects
export { Async, effect, op, wait } from "./program/effect.js";
export type { Effect, Named, Op } from "./program/types/effect.js";
export type { AnyEffect, Handled, Masked, Outer } from "./program/types/requirement.js";

// Handlers
export { handler } from "./program/handler.js";
export { handlers } from "./program/handlers.js";
export type { ClauseContinuation, Continuation, Resumption } from "./program/types/continuation.js";
export type { Handler, OpenHandler, Result, WrappingHandler } from "./program/types/handler.js";

// What inference gives, so that declaration files can name it
export type {
  ClauseStage,
  ResumingStage,
  ReturnStage,
  Settled,
  Start,
} from "./program/types/builder.js";
export type { Performs } from "./program/types/effect.js";
export type { Closed } from "./program/types/backend.js";
export type { ResultOf } from "./program/types/continuation.js";
export type { Running, Yielded } from "./program/types/computation.js";
export type { Requirement } from "./program/types/requirement.js";
export type { Answer, Handling, Keeps, Wraps } from "./program/types/handler.js";
export type { Opaque, Passed, Replace } from "./program/types/generic.js";

// Running
export type { Backend, RunAsyncOptions, RunOptions } from "./program/types/backend.js";
export { isCompiled } from "./program/is-compiled.js";
export { type Cause, onReplay, type Replay } from "./replay/report.js";

// Errors
export {
  ContinuationError,
  HandlerError,
  ReplayError,
  UnhandledEffectError,
} from "./program/errors.js";
