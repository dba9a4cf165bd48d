/** Characters in a program's text. */
export const MAX_SOURCE_LENGTH = 1_000_000;

/** Depth of a syntax tree. Each `let`, `;` and operator of a chain is one level. */
export const MAX_NESTING = 500;

/** Characters in a string or a printed value, and parts visited by one `=`, `@` or `length`. */
export const MAX_VALUE_SIZE = 1_000_000;

/** Steps in one run, unless `RunOptions.maxSteps` gives another number. */
export const DEFAULT_MAX_STEPS = 5_000_000;

/** Frames around the focus of the reference semantics. */
export const MAX_CONTEXT_DEPTH = 1_000_000;

/** A backend's own work cannot be counted, so a run there also has a millisecond per this many. */
export const BACKEND_STEPS_PER_MILLISECOND = 1000;

/** Depth of an inferred type. */
export const MAX_TYPE_DEPTH = 1000;

/** Parts of types and constraints that one inference may visit. */
export const MAX_TYPE_WORK = 2_000_000;
