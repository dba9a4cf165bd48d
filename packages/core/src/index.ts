// Computations
export { ensure, fx, handle, mask, pure, sync, toComputation } from "./computation.js";
export type { Computation, Program } from "./types/computation.js";

// Effects
export { Async, effect, op, wait } from "./effect.js";
export type { AnyEffect, Effect, Handled, Masked, Op, Outer } from "./types/effect.js";

// Handlers
export { handler } from "./handler.js";
export type { Continuation, Resumption } from "./types/continuation.js";
export type { Handler, OpenHandler, Result, WrappingHandler } from "./types/handler.js";

// What inference gives, so that declaration files can name it
export type { ClauseStage, ResumingStage, ReturnStage, Settled, Start } from "./types/builder.js";
export type { ResultOf } from "./types/continuation.js";
export type { Running, Yielded } from "./types/computation.js";
export type { Requirement } from "./types/effect.js";
export type { Answer, Keeps, Wraps } from "./types/handler.js";
export type { Opaque, Replace } from "./types/generic.js";

// Running
export type { Backend, RunAsyncOptions, RunOptions } from "./types/backend.js";

// Errors
export { ContinuationError, HandlerError, ReplayError, UnhandledEffectError } from "./errors.js";
