/** Characters in a program's text. */
export const MAX_SOURCE_LENGTH = 1_000_000;

/** Depth of a syntax tree. Each `let`, `;` and operator of a chain is one level. */
export const MAX_NESTING = 500;

/** Characters in a string or a printed value, and parts visited by one `=`, `@` or `length`. */
export const MAX_VALUE_SIZE = 1_000_000;

/** Steps in one run, unless `RunOptions.maxSteps` gives another number. */
export const DEFAULT_MAX_STEPS = 5_000_000;
