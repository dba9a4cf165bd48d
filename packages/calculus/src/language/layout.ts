import { showValue, type Value } from "./value.js";

const MAX_INDENT = 20;

/**
 * What a printer of terms keeps track of. Given `fuel`, it prints that many nodes on one line and
 * `…` for the rest, so that a state of any size takes little time and stack to show.
 */
export class Layout {
  private fuel: number;

  constructor(fuel: number = Number.POSITIVE_INFINITY) {
    this.fuel = fuel;
  }

  /** Takes the fuel for one node, and says whether there was none. */
  exhausted(): boolean {
    return this.fuel-- <= 0;
  }

  newline(indent: number): string {
    return Number.isFinite(this.fuel) ? " " : `\n${"  ".repeat(Math.min(indent, MAX_INDENT))}`;
  }

  value(value: Value): string {
    const text = showValue(value, Number.isFinite(this.fuel) ? 40 : Number.POSITIVE_INFINITY);
    return typeof value === "number" && value < 0 ? `(${text})` : text;
  }
}

/** Text cut to a length that suits one part of a trace line. */
export function abridge(text: string, maxLength: number): string {
  return text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
}

/** The first few entries of a linked list, as a stack with its top on the left. */
export function showStack<Link extends { readonly next: Link | undefined }>(
  top: Link | undefined,
  show: (link: Link) => string,
): string {
  const shown: string[] = [];
  let link = top;
  for (; link && shown.length < 5; link = link.next) shown.push(show(link));
  return [...shown, link ? "…" : "[]"].join(" :: ");
}
