import { abridge } from "../language/layout.js";
import { printExpression } from "../language/print.js";
import type { Expression } from "../language/syntax.js";

export const EXCERPT_WIDTH = 48;

const excerpts = new WeakMap<Expression, string>();

/** The start of an expression's text. It is kept, or a traced loop would print it at each turn. */
export function excerpt(e: Expression): string {
  if (!excerpts.has(e)) excerpts.set(e, abridge(printExpression(e), EXCERPT_WIDTH));
  return excerpts.get(e) as string;
}
