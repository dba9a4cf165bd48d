import type { PrimitiveName } from "../language/primitives.js";
import type { Literal } from "../language/syntax.js";
import { primitiveType } from "../tutorial/primitive-types.js";
import type { Type } from "../tutorial/types.js";

export type TypeName = "int" | "bool" | "string" | "unit" | "void" | "list" | "pair";

const A: Type = { kind: "variable", level: 0 };
const B: Type = { kind: "variable", level: 0 };

/** The type of a primitive in another system's types. `variable` supplies each parameter in turn. */
export function primitiveSignature<T>(
  name: PrimitiveName,
  arity: number,
  variable: () => T,
  construct: (name: TypeName, ...operands: T[]) => T,
): { readonly operands: readonly T[]; readonly result: T } {
  let a: T | undefined;
  let b: T | undefined;
  function convert(type: Type): T {
    if (type.kind !== "variable")
      return construct(type.kind as TypeName, ...type.parts.map(convert));
    a ??= variable();
    if (type === A) return a;
    b ??= variable();
    return b;
  }
  const [operands, result] = primitiveType(name, arity, A, B);
  return { operands: operands.map(convert), result: convert(result) };
}

export function literalName(value: Literal): TypeName {
  if (value === null) return "unit";
  return typeof value === "number" ? "int" : typeof value === "string" ? "string" : "bool";
}
