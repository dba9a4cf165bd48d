import { MAX_NESTING } from "./limits.js";
import { ProgramError } from "./program-error.js";
import { children, type Expression, type Location } from "./syntax.js";

export function checkDepth(depth: number, at: Location): void {
  if (depth <= MAX_NESTING) return;
  const message = `the program nests more than ${MAX_NESTING} deep. Split it into functions.`;
  throw new ProgramError("limit", message, at);
}

/** Refuses a tree too deep to recurse over. The parser's loops can build one without recursing. */
export function checkNesting(root: Expression): void {
  const pending: [Expression, number][] = [[root, 1]];
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    let [expression, depth] = entry;
    checkDepth(depth, expression.at);
    const isList = expression.kind === "primitive" && expression.name === "list";
    for (const child of children(expression)) {
      pending.push([child, depth + 1]);
      // In a normal form, each computed item of a list is a `let` around the items after it.
      if (isList && child.kind !== "literal" && child.kind !== "variable") depth++;
    }
  }
}
