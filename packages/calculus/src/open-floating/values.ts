import type { Location } from "../language/syntax.js";
import type { Opaque, Value } from "../language/value.js";
import type { Term } from "./terms.js";
import type { Type } from "./types.js";

/** How a function or a handler is held inside data, where primitives can pass it along. */
interface Boxed extends Opaque {
  readonly term: Term;
}

/** `open(v)` counts as a value, though Fig. 3.1 does not list it: no rule would reduce it. */
export function isValue(term: Term): boolean {
  switch (term.kind) {
    case "open":
      return isValue(term.body);
    case "literal":
    case "lambda":
    case "handler":
    case "perform":
    case "generalize":
    case "closed":
    case "data":
    case "resumption":
      return true;
    default:
      return false;
  }
}

/** Marks a value as one that has no free variables. */
export function seal(value: Term): Term {
  const { kind, at } = value;
  const isLeaf = kind === "literal" || kind === "closed" || kind === "data";
  return isLeaf ? value : { kind: "closed", body: value, at };
}

export function unseal(value: Term): Term {
  return value.kind === "closed" ? value.body : value;
}

export function dataOf(value: Term): Value {
  if (value.kind === "literal" || value.kind === "data") return value.value;
  const kind = unseal(value).kind === "handler" ? "handler" : "function";
  const boxed: Boxed = { kind, term: seal(value) };
  return boxed;
}

export function termOf(value: Value, type: Type, at: Location): Term {
  if (typeof value !== "object" || value === null) return { kind: "literal", value, at };
  if (value.kind === "pair" || value.kind === "nil" || value.kind === "cons") {
    return { kind: "data", value, type, at };
  }
  return (value as Boxed).term;
}
