import { parenthesize } from "../language/print.js";
import type { Row } from "./rows.js";
import type { Kind, Parameter, Type } from "./types.js";

const MAX_PARTS = 2_000;

export function showKind(kind: Kind): string {
  if (typeof kind === "string") return kind;
  const from = showKind(kind.from);
  return `${typeof kind.from === "string" ? from : `(${from})`} -> ${showKind(kind.to)}`;
}

export function showParameters(parameters: readonly Parameter[]): string {
  return parameters
    .map(({ name, kind }) => (kind === "*" ? name : `(${name} : ${showKind(kind)})`))
    .join(" ");
}

export function showRow({ labels, tail }: Row): string {
  if (tail === undefined) return `<${labels.join(", ")}>`;
  return labels.length === 0 ? tail : `<${labels.join(", ")} | ${tail}>`;
}

/** A type on one line. Beyond `maxParts` parts it is abridged with `…`. */
export function showType(root: Type, maxParts: number = MAX_PARTS): string {
  let parts = maxParts;
  function show(type: Type, needed: number): string {
    if (parts-- <= 0) return "…";
    switch (type.kind) {
      case "row":
        return showRow(type);
      case "application":
        return parenthesize(`${show(type.operator, 1)} ${show(type.operand, 2)}`, 1, needed);
      case "function": {
        const text = `${show(type.parameter, 1)} -> ${showRow(type.row)} ${show(type.result, 1)}`;
        return parenthesize(text, 0, needed);
      }
      case "forall":
        return parenthesize(
          `∀${showParameters(type.parameters)}. ${show(type.body, 0)}`,
          0,
          needed,
        );
      default:
        return type.name;
    }
  }
  return show(root, 0);
}
