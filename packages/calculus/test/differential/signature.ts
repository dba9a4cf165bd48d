import { parse } from "../../src/language/parse.js";

/** A set of operations, with a bit for each of `OPERATIONS`. */
export type Effects = number;

/** The generator's own types, so that it owes nothing to the inference that it tests. */
export type Type = "int" | "bool" | "unit" | "string" | "list" | "pair" | Arrow | HandlerType;

export interface Arrow {
  readonly kind: "arrow";
  readonly parameter: Type;
  readonly result: Type;
  readonly effects: Effects;
}

/** `body ! inner => answer ! outer` */
export interface HandlerType {
  readonly kind: "handler";
  readonly body: Type;
  readonly inner: Effects;
  readonly answer: Type;
  readonly outer: Effects;
}

export interface Operation {
  readonly name: string;
  readonly parameter: Type;
  readonly result: Type;
  readonly bit: Effects;
}

export function arrow(parameter: Type, result: Type, effects: Effects): Arrow {
  return { kind: "arrow", parameter, result, effects };
}

export function sameType(a: Type, b: Type): boolean {
  if (a === b || typeof a === "string" || typeof b === "string") return a === b;
  return JSON.stringify(a) === JSON.stringify(b);
}

export const OPERATIONS: readonly Operation[] = [
  { name: "a", parameter: "int", result: "int", bit: 1 },
  { name: "b", parameter: "int", result: "int", bit: 2 },
  { name: "flip", parameter: "unit", result: "bool", bit: 4 },
  { name: "tell", parameter: "string", result: "unit", bit: 8 },
  { name: "call", parameter: arrow("int", "int", 0), result: "int", bit: 16 },
];

export const EVERY_OPERATION: Effects = 31;

export const DECLARATIONS = parse(`
  effect a : int -> int
  effect b : int -> int
  effect flip : unit -> bool
  effect tell : string -> unit
  effect call : (int -> int) -> int
  ()
`).declarations;

export function operationsIn(effects: Effects): Operation[] {
  return OPERATIONS.filter(({ bit }) => effects & bit);
}

export interface Scope {
  /** Newest first. */
  readonly variables: readonly { readonly name: string; readonly type: Type }[];
  readonly effects: Effects;
}

export function declare(scope: Scope, name: string, type: Type): Scope {
  return { variables: [{ name, type }, ...scope.variables], effects: scope.effects };
}

export function under(scope: Scope, effects: Effects): Scope {
  return { variables: scope.variables, effects };
}
