import { checkDepth } from "./nesting.js";
import { isNamedPrimitive } from "./primitives.js";
import { ProgramError } from "./program-error.js";
import type { Declaration, DeclaredType } from "./syntax.js";
import type { Token, Tokens } from "./tokens.js";

const BASE_TYPES = new Map<string, DeclaredType>([
  ["int", { kind: "int" }],
  ["bool", { kind: "bool" }],
  ["string", { kind: "string" }],
  ["str", { kind: "string" }],
  ["unit", { kind: "unit" }],
  ["void", { kind: "void" }],
]);

export function undeclared({ text, at }: Token): ProgramError {
  const message = `${text} is not an operation. Declare it at the top: \`effect ${text} : int -> int\`.`;
  return new ProgramError("syntax", message, at);
}

/** Reads the `effect` lines at the head of a program. */
export function parseDeclarations(tokens: Tokens): Declaration[] {
  const declarations = new Map<string, Declaration>();
  const mentioned: Token[] = [];
  let size = 0;

  function atom(): DeclaredType {
    checkDepth(++size, tokens.next.at);
    if (tokens.accept("(")) {
      const inner = arrow();
      tokens.expect(")");
      return inner;
    }
    const base = BASE_TYPES.get(tokens.next.text);
    if (!base) throw tokens.unexpected("a type (int, bool, string, unit or void)");
    tokens.take();
    return base;
  }

  function product(): DeclaredType {
    let first = atom();
    while (tokens.next.text === "list") {
      checkDepth(++size, tokens.take().at);
      first = { kind: "list", item: first };
    }
    return tokens.accept("*") ? { kind: "pair", first, second: product() } : first;
  }

  function arrow(): DeclaredType {
    const parameter = product();
    if (!tokens.accept("->")) return parameter;
    const result = arrow();
    const effects = new Set<string>();
    if (tokens.accept("!")) {
      tokens.expect("{");
      while (!tokens.accept("}")) {
        if (effects.size > 0) tokens.expect(",");
        const name = tokens.name("an operation");
        mentioned.push(name);
        effects.add(name.text);
      }
    }
    return { kind: "function", parameter, result, effects: [...effects] };
  }

  while (tokens.accept("effect")) {
    const { text: name, at } = tokens.name("the operation's name");
    if (declarations.has(name)) throw new ProgramError("syntax", `${name} is declared twice.`, at);
    if (isNamedPrimitive(name)) {
      throw new ProgramError("syntax", `${name} is a primitive: choose another name.`, at);
    }
    checkDepth(declarations.size + 1, at);
    size = 0;
    tokens.expect(":");
    const parameter = product();
    tokens.expect("->");
    declarations.set(name, { name, parameter, result: arrow(), at });
  }
  const unknown = mentioned.find(({ text }) => !declarations.has(text));
  if (unknown) throw undeclared(unknown);
  return [...declarations.values()];
}
