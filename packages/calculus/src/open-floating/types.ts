import { extend, type Row, row, sameRow } from "./rows.js";

export type Kind = "*" | "eff" | "lab" | { readonly from: Kind; readonly to: Kind };

export interface Parameter {
  readonly name: string;
  readonly kind: Kind;
}

export type Constant = "int" | "bool" | "string" | "unit" | "void" | "list" | "pair";

/** Fig. 3.2. A variable of kind `eff` is a row with a tail and no labels. */
export type Type =
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "constant"; readonly name: Constant }
  | { readonly kind: "label"; readonly name: string }
  | { readonly kind: "application"; readonly operator: Type; readonly operand: Type }
  | FunctionType
  | { readonly kind: "forall"; readonly parameters: readonly Parameter[]; readonly body: Type }
  | Row;

export interface FunctionType {
  readonly kind: "function";
  readonly parameter: Type;
  readonly row: Row;
  readonly result: Type;
}

/** One entry of Σ: `name : ∀parameters. argument → result`, in the effect `label`. */
export interface Operation {
  readonly label: string;
  readonly parameters: readonly Parameter[];
  readonly argument: Type;
  readonly result: Type;
}

export type Signature = ReadonlyMap<string, Operation>;

export function constant(name: Constant, ...operands: Type[]): Type {
  return operands.reduce<Type>(
    (operator, operand) => ({ kind: "application", operator, operand }),
    { kind: "constant", name },
  );
}

export const UNIT: Type = constant("unit");

export function arrow(parameter: Type, effects: Row, result: Type): FunctionType {
  return { kind: "function", parameter, row: effects, result };
}

export function forall(parameters: readonly Parameter[], body: Type): Type {
  return parameters.length === 0 ? body : { kind: "forall", parameters, body };
}

function reference({ kind }: Parameter, name: string): Type {
  return kind === "eff" ? row([], name) : { kind: "variable", name };
}

export type Substitution = ReadonlyMap<string, Type>;

export function substitution(
  parameters: readonly Parameter[],
  types: readonly Type[],
): Substitution {
  return new Map(parameters.map(({ name }, index) => [name, types[index] as Type]));
}

/** Evaluation nests types without bound. It lists the closed ones here, so none is entered twice. */
export const closedTypes: WeakSet<Type> = new WeakSet();

function mentions(type: Type, name: string): boolean {
  switch (type.kind) {
    case "variable":
      return type.name === name;
    case "row":
      return type.tail === name;
    case "application":
      return mentions(type.operator, name) || mentions(type.operand, name);
    case "function":
      return [type.parameter, type.row, type.result].some((part) => mentions(part, name));
    case "forall":
      return type.parameters.every((bound) => bound.name !== name) && mentions(type.body, name);
    default:
      return false;
  }
}

function substituteRow(effects: Row, types: Substitution): Row {
  const tail = effects.tail === undefined ? undefined : types.get(effects.tail);
  return tail?.kind === "row" ? extend(effects.labels, tail) : effects;
}

/** Replaces variables all at once, and renames a quantifier that would capture one. */
export function substitute<T extends Type>(
  type: T,
  types: Substitution,
): T extends Row ? Row : Type;
export function substitute(type: Type, types: Substitution): Type {
  if (types.size === 0) return type;
  switch (type.kind) {
    case "variable":
      return types.get(type.name) ?? type;
    case "row":
      return substituteRow(type, types);
    case "application": {
      if (closedTypes.has(type)) return type;
      const operator = substitute(type.operator, types);
      return { kind: "application", operator, operand: substitute(type.operand, types) };
    }
    case "function": {
      if (closedTypes.has(type)) return type;
      const parameter = substitute(type.parameter, types);
      return arrow(parameter, substituteRow(type.row, types), substitute(type.result, types));
    }
    case "forall": {
      const inner = new Map(types);
      const parameters = type.parameters.map((bound) => {
        let { name } = bound;
        const taken = (): boolean =>
          [...inner.values()].some((other) => mentions(other, name)) ||
          (name !== bound.name && mentions(type.body, name));
        while (taken()) name += "'";
        inner.set(bound.name, reference(bound, name));
        return { name, kind: bound.kind };
      });
      return forall(parameters, substitute(type.body, inner));
    }
    default:
      return type;
  }
}

export function sameKind(a: Kind, b: Kind): boolean {
  if (typeof a === "string" || typeof b === "string") return a === b;
  return sameKind(a.from, b.from) && sameKind(a.to, b.to);
}

/** Equality up to the names of quantified variables. */
export function sameType(a: Type, b: Type, depth = 0): boolean {
  if (a === b) return true;
  const same = (left: Type, right: Type): boolean => sameType(left, right, depth);
  switch (a.kind) {
    case "row":
      return b.kind === "row" && sameRow(a, b);
    case "application":
      return b.kind === a.kind && same(a.operator, b.operator) && same(a.operand, b.operand);
    case "function":
      return (
        b.kind === a.kind &&
        sameRow(a.row, b.row) &&
        same(a.parameter, b.parameter) &&
        same(a.result, b.result)
      );
    case "forall": {
      if (b.kind !== a.kind || a.parameters.length !== b.parameters.length) return false;
      const common = a.parameters.map((bound, index) => reference(bound, `${depth} ${index}`));
      return (
        a.parameters.every(({ kind }, i) => sameKind(kind, (b.parameters[i] as Parameter).kind)) &&
        sameType(
          substitute(a.body, substitution(a.parameters, common)),
          substitute(b.body, substitution(b.parameters, common)),
          depth + 1,
        )
      );
    }
    default:
      return b.kind === a.kind && a.name === b.name;
  }
}
