import type { PrimitiveName } from "../language/primitives.js";
import { construct, type Type } from "./types.js";

const INT = construct("int");
const BOOL = construct("bool");
const STRING = construct("string");

/** The types of a primitive's `count` operands and of its result, given two fresh variables. */
export function primitiveType(
  name: PrimitiveName,
  count: number,
  a: Type,
  b: Type,
): [operands: readonly Type[], result: Type] {
  const list = construct("list", [a]);
  const pair = construct("pair", [a, b]);
  switch (name) {
    case "+":
    case "-":
    case "*":
    case "/":
    case "%":
    case "max":
    case "min":
      return [[INT, INT], INT];
    case "abs":
    case "sqrt":
      return [[INT], INT];
    case "<":
    case "<=":
    case ">":
    case ">=":
      return [[INT, INT], BOOL];
    case "=":
    case "<>":
      return [[a, a], BOOL];
    case "not":
      return [[BOOL], BOOL];
    case "^":
    case "join":
      return [[STRING, STRING], STRING];
    case "show":
      return [[a], STRING];
    case "pair":
      return [[a, b], pair];
    case "fst":
      return [[pair], a];
    case "snd":
      return [[pair], b];
    case "list":
      return [new Array<Type>(count).fill(a), list];
    case "::":
      return [[a, list], list];
    case "@":
      return [[list, list], list];
    case "head":
      return [[list], a];
    case "tail":
      return [[list], list];
    case "isEmpty":
      return [[list], BOOL];
    case "length":
      return [[list], INT];
    case "absurd":
      return [[construct("void")], a];
  }
}
