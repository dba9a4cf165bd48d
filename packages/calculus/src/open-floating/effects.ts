import { outsideFragment } from "../language/program-error.js";
import { children, type DeclaredType, type Expression, type Program } from "../language/syntax.js";
import type { Operation, Signature } from "./types.js";
import { compound, type Draft, draftRow, SYSTEM, type Unifier } from "./unifier.js";

/**
 * The effect label of each operation. The language declares operations one by one, so those that
 * are always handled together are taken to be one effect, such as `get+set`.
 */
function labelsOf({ declarations, body }: Program): ReadonlyMap<string, string> {
  const handlers = new Map<string, string>();
  let count = 0;
  function collect(e: Expression): void {
    if (e.kind === "handler") {
      if (e.shallow) throw outsideFragment(SYSTEM, "this handler is shallow", e.at);
      count++;
      for (const { operation } of e.clauses) {
        handlers.set(operation, `${handlers.get(operation) ?? ""} ${count}`);
      }
    }
    for (const child of children(e)) collect(child);
  }
  collect(body);

  const effects = new Map<string, string[]>();
  for (const { name } of declarations) {
    const key = handlers.get(name) ?? name;
    effects.set(key, [...(effects.get(key) ?? []), name]);
  }
  const labels = new Map<string, string>();
  for (const operations of effects.values()) {
    const label = operations.join("+");
    for (const operation of operations) labels.set(operation, label);
  }
  return labels;
}

interface Sides {
  readonly argument: Draft;
  readonly result: Draft;
}

/** Σ, as the declarations and handlers of a program give it. */
export class Effects {
  private readonly labels: ReadonlyMap<string, string>;
  private readonly operations = new Map<string, Sides>();

  constructor(program: Program) {
    this.labels = labelsOf(program);
    for (const { name, parameter, result } of program.declarations) {
      this.operations.set(name, { argument: this.draft(parameter), result: this.draft(result) });
    }
  }

  labelsFor(operations: readonly string[]): string[] {
    return [...new Set(operations.map((operation) => this.labels.get(operation) as string))];
  }

  sidesOf(operation: string): Sides {
    return this.operations.get(operation) as Sides;
  }

  finish(types: Unifier): Signature {
    const signature = new Map<string, Operation>();
    for (const [name, { argument, result }] of this.operations) {
      const sides = { argument: types.finish(argument), result: types.finish(result) };
      signature.set(name, { label: this.labels.get(name) as string, parameters: [], ...sides });
    }
    return signature;
  }

  private draft(type: DeclaredType): Draft {
    if (type.kind === "list") return compound("list", this.draft(type.item));
    if (type.kind === "pair")
      return compound("pair", this.draft(type.first), this.draft(type.second));
    if (type.kind !== "function") return compound(type.kind);
    const effects = draftRow(this.labelsFor(type.effects));
    return compound("function", this.draft(type.parameter), effects, this.draft(type.result));
  }
}
