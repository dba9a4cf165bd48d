import { MAX_VALUE_SIZE } from "./limits.js";
import type { Literal } from "./syntax.js";

/** Data has one form on every machine. Functions and handlers are each machine's own. */
export type Value = Literal | Pair | List | Opaque;

export interface Pair {
  readonly kind: "pair";
  readonly first: Value;
  readonly second: Value;
}

export type List =
  { readonly kind: "nil" } | { readonly kind: "cons"; readonly head: Value; readonly tail: List };

/** A machine extends this with whatever its closures, continuations and handlers hold. */
export interface Opaque {
  readonly kind: "function" | "handler";
}

export const NIL: List = { kind: "nil" };

export function showLiteral(literal: Literal): string {
  if (literal === null) return "()";
  return typeof literal === "string" ? JSON.stringify(literal) : String(literal);
}

/**
 * A value as it is written in a program; functions are `<fun>` and handlers `<handler>`. Text
 * beyond `maxLength` is cut off and marked with `…`.
 */
export function showValue(value: Value, maxLength: number = MAX_VALUE_SIZE): string {
  type Piece = Value | { kind: "text"; text: string } | { kind: "rest"; list: List };
  const pending: Piece[] = [value];
  let text = "";
  while (pending.length > 0 && text.length <= maxLength) {
    const piece = pending.pop() as Piece;
    if (typeof piece === "string") text += showLiteral(piece.slice(0, maxLength));
    else if (piece === null || typeof piece !== "object") text += showLiteral(piece);
    else if (piece.kind === "text") text += piece.text;
    else if (piece.kind === "nil") text += "[]";
    else if (piece.kind === "cons") {
      text += "[";
      pending.push({ kind: "rest", list: piece.tail }, piece.head);
    } else if (piece.kind === "rest") {
      const { list } = piece;
      text += list.kind === "nil" ? "]" : ", ";
      if (list.kind === "cons") pending.push({ kind: "rest", list: list.tail }, list.head);
    } else if (piece.kind === "pair") {
      text += "(";
      pending.push({ kind: "text", text: ")" }, piece.second);
      pending.push({ kind: "text", text: ", " }, piece.first);
    } else text += piece.kind === "function" ? "<fun>" : "<handler>";
  }
  return text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
}
