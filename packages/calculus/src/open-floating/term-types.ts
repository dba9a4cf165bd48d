import type { Literal } from "../language/syntax.js";
import { literalName, primitiveSignature } from "../trail/primitive-signature.js";
import { extend } from "./rows.js";
import type { TermOf } from "./terms.js";
import {
  arrow,
  constant,
  type FunctionType,
  type Operation,
  type Signature,
  substitute,
  substitution,
  type Type,
  UNIT,
} from "./types.js";

export function literalType(value: Literal): Type {
  return constant(literalName(value));
}

export function performType(term: TermOf<"perform">, signature: Signature): FunctionType {
  const { parameters, argument, result } = signature.get(term.operation) as Operation;
  const types = substitution(parameters, term.types);
  return arrow(substitute(argument, types), term.row, substitute(result, types));
}

export function handlerType({ labels, row, input, answer }: TermOf<"handler">): FunctionType {
  return arrow(arrow(UNIT, extend(labels, row), input), row, answer);
}

export function primitiveType(term: TermOf<"primitive">): {
  readonly operands: readonly Type[];
  readonly result: Type;
} {
  let next = 0;
  const variable = (): Type => term.types[next++] ?? UNIT;
  return primitiveSignature(term.name, term.operands.length, variable, constant);
}
