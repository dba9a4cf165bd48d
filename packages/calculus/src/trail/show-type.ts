import { ProgramError } from "../language/program-error.js";
import type { Location } from "../language/syntax.js";
import { type Clash, EMPTY_META, NO_RETURN, resolve, type Type } from "./type-terms.js";

const LETTERS = { value: "τ", trail: "μ", meta: "σ", handler: "η" } as const;
const MESSAGE_PARTS = 24;

/** Prints types in the notation of Fig. 6, with one name for each unknown throughout. */
export function typePrinter(maxParts: number): (type: Type) => string {
  const names = new Map<Type, string>();
  let parts = 0;

  function show(unresolved: Type, nested: boolean): string {
    const type = resolve(unresolved);
    if (type.name === undefined) {
      if (!names.has(type)) names.set(type, `${LETTERS[type.sort ?? "value"]}${names.size + 1}`);
      return names.get(type) as string;
    }
    if (type.parts.length === 0) return type.name;
    if (parts-- <= 0) return "…";
    if (type.shape) return showHandler(type, type.shape.shallow, type.shape.operations);
    const text = compound(
      type.name,
      type.parts.map((part) => show(part, true)),
    );
    return nested ? `(${text})` : text;
  }

  function showHandler(type: Type, shallow: boolean, operations: readonly string[]): string {
    const clauses = ["return", ...operations].flatMap((name, index) => {
      const part = resolve(type.parts[index] as Type);
      return part.name === NO_RETURN ? [] : [`${name}: ${show(part, false)}`];
    });
    return `${shallow ? "shallow " : ""}{${clauses.join(", ")}}`;
  }

  return (type) => {
    parts = maxParts;
    return show(type, false);
  };
}

function compound(name: string, parts: readonly string[]): string {
  const context = (from: number): string =>
    `⟨${parts[from]}, ${parts[from + 1]}⟩ ${parts[from + 2]}`;
  const [a, b, c, d] = parts;
  switch (name) {
    case "list":
      return `${a} list`;
    case "pair":
      return `${a} * ${b}`;
    case "continuation":
      return `${a} → ${context(1)}`;
    case "delimiter":
      return `${a} × ${b} × ${c} :: ${d}`;
    case "function":
      return `${a} → ${b} ${context(2)} ${context(5)}`;
    case "clause":
      return `${a} → ${b} → ${c} ${context(3)} ${context(6)}`;
    default:
      return `${a} ${context(1)} ${context(4)}`;
  }
}

export function clashError({ left, right }: Clash, at: Location): ProgramError {
  const show = typePrinter(MESSAGE_PARTS);
  let message = `the trail types ${show(left)} and ${show(right)} do not agree.`;
  if (left.name === undefined) {
    message = `this needs a recursive trail type: ${show(left)} = ${show(right)}.`;
  } else if (left.name === EMPTY_META || right.name === EMPTY_META) {
    message = "the trail types need more handlers around this than there are.";
  }
  return new ProgramError("type", message, at);
}
