import { parenthesize } from "../language/print.js";
import type { Location } from "../language/syntax.js";
import type { EffectSet } from "./effect-sets.js";
import type { Type, TypeWalker } from "./types.js";

const ARROW = 0;
const PRODUCT = 1;
const ATOM = 2;

/** Prints types, giving a variable the same name in all of them. */
export class TypePrinter {
  private readonly names = new Map<Type, string>();
  private readonly walker: TypeWalker;
  private readonly operationsOf: (set: EffectSet) => readonly string[];
  private readonly at: Location;

  constructor(
    walker: TypeWalker,
    operationsOf: (set: EffectSet) => readonly string[],
    at: Location,
  ) {
    this.walker = walker;
    this.operationsOf = operationsOf;
    this.at = at;
  }

  /** `A ! {…}` */
  computation(result: Type, set: EffectSet, depth = 0): string {
    const operations = this.operationsOf(set).join(", ");
    this.walker.spend(operations.length, this.at);
    return `${this.value(result, PRODUCT, depth)} ! {${operations}}`;
  }

  value(type: Type, needed: number = ARROW, depth = 0): string {
    const t = this.walker.visit(type, depth, this.at);
    if (t.kind === "variable") return this.nameOf(t);
    const [a, b] = t.parts;
    const below = depth + 1;
    switch (t.kind) {
      case "list":
        return `${this.value(a, ATOM, below)} list`;
      case "pair": {
        const text = `${this.value(a, ATOM, below)} * ${this.value(b, PRODUCT, below)}`;
        return parenthesize(text, PRODUCT, needed);
      }
      case "function": {
        const parameter = this.value(a, PRODUCT, below);
        const isPure = this.operationsOf(t.sets[0]).length === 0;
        const result = isPure ? this.value(b, ARROW, below) : this.computation(b, t.sets[0], below);
        return parenthesize(`${parameter} -> ${result}`, ARROW, needed);
      }
      case "handler": {
        const text = `${this.computation(a, t.sets[0], below)} => ${this.computation(b, t.sets[1], below)}`;
        return parenthesize(text, ARROW, needed);
      }
      default:
        return t.kind;
    }
  }

  private nameOf(variable: Type): string {
    const { size } = this.names;
    const next = `'${String.fromCharCode(97 + (size % 26))}${Math.floor(size / 26) || ""}`;
    const name = this.names.get(variable) ?? next;
    this.names.set(variable, name);
    return name;
  }
}
