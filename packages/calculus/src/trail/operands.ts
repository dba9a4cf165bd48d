import type { List, Value } from "../language/value.js";

/**
 * The operands that have been evaluated so far are kept latest first, in a list that every
 * resumption of a continuation can share. This gives them back in source order.
 */
export function inSourceOrder(evaluated: List): Value[] {
  const operands: Value[] = [];
  for (let rest = evaluated; rest.kind === "cons"; rest = rest.tail) operands.push(rest.head);
  return operands.reverse();
}
