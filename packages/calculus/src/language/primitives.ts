import { MAX_VALUE_SIZE } from "./limits.js";
import { ProgramError } from "./program-error.js";
import type { Location } from "./syntax.js";
import { type List, NIL, type Pair, showValue, type Value } from "./value.js";

/** Primitives that are called by name, with the number of curried arguments of each. */
export const NAMED_PRIMITIVES = {
  not: 1,
  fst: 1,
  snd: 1,
  head: 1,
  tail: 1,
  isEmpty: 1,
  length: 1,
  abs: 1,
  sqrt: 1,
  max: 2,
  min: 2,
  join: 2,
  show: 1,
  absurd: 1,
} as const;

/** Infix operators, with how tightly each binds. `&&` is 2 and `||` is 1. */
export const OPERATORS = {
  "=": 3,
  "<>": 3,
  "<": 3,
  "<=": 3,
  ">": 3,
  ">=": 3,
  "::": 4,
  "@": 4,
  "^": 4,
  "+": 5,
  "-": 5,
  "*": 6,
  "/": 6,
  "%": 6,
} as const;

/** Operators of this level group to the right, and all others to the left. */
export const RIGHT_ASSOCIATIVE = 4;

export type NamedPrimitive = keyof typeof NAMED_PRIMITIVES;
export type Operator = keyof typeof OPERATORS;

/** `pair` has two operands, and `list` any number. */
export type PrimitiveName = NamedPrimitive | Operator | "pair" | "list";

export function isNamedPrimitive(name: string): name is NamedPrimitive {
  return Object.hasOwn(NAMED_PRIMITIVES, name);
}

export function isOperator(name: string): name is Operator {
  return Object.hasOwn(OPERATORS, name);
}

/** Told how many parts of a value a primitive went through, so that they count as steps. */
export interface Budget {
  spend(parts: number, at: Location): void;
}

/** The error of a program that is stuck on a value of the wrong type. */
export function mismatch(wanted: string, found: Value, at: Location): ProgramError {
  return new ProgramError("type", `expected ${wanted}, but got ${showValue(found, 60)}.`, at);
}

export function asBoolean(value: Value, at: Location): boolean {
  if (typeof value === "boolean") return value;
  throw mismatch("a boolean", value, at);
}

function asInteger(value: Value, at: Location): number {
  if (typeof value === "number") return value;
  throw mismatch("an integer", value, at);
}

function asString(value: Value, at: Location): string {
  if (typeof value === "string") return value;
  throw mismatch("a string", value, at);
}

function asPair(value: Value, at: Location): Pair {
  if (typeof value === "object" && value?.kind === "pair") return value;
  throw mismatch("a pair", value, at);
}

function asList(value: Value, at: Location): List {
  if (typeof value === "object" && (value?.kind === "nil" || value?.kind === "cons")) return value;
  throw mismatch("a list", value, at);
}

function tooLarge(at: Location): ProgramError {
  return new ProgramError("limit", `a value is larger than ${MAX_VALUE_SIZE} parts.`, at);
}

function exact(result: number, at: Location): number {
  // Adding zero turns -0 into 0.
  if (Number.isSafeInteger(result)) return result + 0;
  throw new ProgramError("limit", `an integer is beyond ±${Number.MAX_SAFE_INTEGER}.`, at);
}

function divisor(value: Value, at: Location): number {
  if (value === 0) throw new ProgramError("runtime", "division by zero.", at);
  return asInteger(value, at);
}

function sized(text: string, at: Location): string {
  if (text.length > MAX_VALUE_SIZE) throw tooLarge(at);
  return text;
}

function items(value: Value, at: Location, budget: Budget | undefined): Value[] {
  const found: Value[] = [];
  for (let list = asList(value, at); list.kind === "cons"; list = list.tail) {
    if (found.push(list.head) > MAX_VALUE_SIZE) throw tooLarge(at);
  }
  budget?.spend(found.length, at);
  return found;
}

function prepend(values: readonly Value[], list: List): List {
  return values.reduceRight<List>((tail, head) => ({ kind: "cons", head, tail }), list);
}

function isOpaque(value: Value): boolean {
  return typeof value === "object" && (value?.kind === "function" || value?.kind === "handler");
}

function equal(left: Value, right: Value, at: Location, budget: Budget | undefined): boolean {
  const pending: Value[] = [left, right];
  for (let parts = 0; pending.length > 0; parts++) {
    if (parts > MAX_VALUE_SIZE) throw tooLarge(at);
    const b = pending.pop() as Value;
    const a = pending.pop() as Value;
    if (isOpaque(a) || isOpaque(b)) {
      throw new ProgramError("runtime", "functions and handlers cannot be compared.", at);
    }
    if (a === null || b === null || typeof a !== "object" || typeof b !== "object") {
      if (typeof a === "string") budget?.spend(a.length >> 6, at);
      if (a !== b) return false;
      continue;
    }
    budget?.spend(1, at);
    if (a.kind === "pair" && b.kind === "pair") pending.push(a.second, b.second, a.first, b.first);
    else if (a.kind === "cons" && b.kind === "cons") pending.push(a.tail, b.tail, a.head, b.head);
    else if (a.kind !== b.kind) return false;
  }
  return true;
}

/** Applies a primitive to all its operands. Pass the run's `Meter` as `budget`. */
export function applyPrimitive(
  name: PrimitiveName,
  operands: readonly Value[],
  at: Location,
  budget?: Budget,
): Value {
  const a = operands[0] as Value;
  const b = operands[1] as Value;
  switch (name) {
    case "+":
      return exact(asInteger(a, at) + asInteger(b, at), at);
    case "-":
      return exact(asInteger(a, at) - asInteger(b, at), at);
    case "*":
      return exact(asInteger(a, at) * asInteger(b, at), at);
    case "/":
      return exact(Math.trunc(asInteger(a, at) / divisor(b, at)), at);
    case "%":
      return exact(asInteger(a, at) % divisor(b, at), at);
    case "<":
      return asInteger(a, at) < asInteger(b, at);
    case "<=":
      return asInteger(a, at) <= asInteger(b, at);
    case ">":
      return asInteger(a, at) > asInteger(b, at);
    case ">=":
      return asInteger(a, at) >= asInteger(b, at);
    case "=":
      return equal(a, b, at, budget);
    case "<>":
      return !equal(a, b, at, budget);
    case "max":
      return Math.max(asInteger(a, at), asInteger(b, at));
    case "min":
      return Math.min(asInteger(a, at), asInteger(b, at));
    case "abs":
      return Math.abs(asInteger(a, at));
    case "sqrt": {
      const square = asInteger(a, at);
      if (square < 0) throw new ProgramError("runtime", "sqrt of a negative number.", at);
      const root = Math.floor(Math.sqrt(square));
      return root * root > square ? root - 1 : root;
    }
    case "not":
      return !asBoolean(a, at);
    case "^":
      return sized(asString(a, at) + asString(b, at), at);
    case "join": {
      const [left, right] = [asString(a, at), asString(b, at)];
      return sized(left === "" || right === "" ? left + right : `${left} ${right}`, at);
    }
    case "show": {
      const text = sized(showValue(a), at);
      budget?.spend(text.length, at);
      return text;
    }
    case "pair":
      return { kind: "pair", first: a, second: b };
    case "fst":
      return asPair(a, at).first;
    case "snd":
      return asPair(a, at).second;
    case "list":
      budget?.spend(operands.length, at);
      return prepend(operands, NIL);
    case "::":
      return { kind: "cons", head: a, tail: asList(b, at) };
    case "@":
      return prepend(items(a, at, budget), asList(b, at));
    case "length":
      return items(a, at, budget).length;
    case "isEmpty":
      return asList(a, at).kind === "nil";
    case "head":
    case "tail": {
      const list = asList(a, at);
      if (list.kind === "nil") throw new ProgramError("runtime", `${name} of an empty list.`, at);
      return list[name];
    }
    case "absurd":
      throw mismatch("no value at all", a, at);
  }
}
