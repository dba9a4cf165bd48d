// V8 reads an imported or exported name from its cell at every use, and likewise a top-level `var`,
// which is what the bundler makes of each `const` and class. A module's own `const` it builds into
// the code. So each such name is made one, which takes about 7% off most workloads.
import { parse } from "@babel/parser";
import * as t from "@babel/types";
import MagicString from "magic-string";
import type { Options } from "tsup";

type Plugin = NonNullable<Options["plugins"]>[number];

/** The names that anything is assigned to, in any scope. */
function assignedIn(program: t.Program): Set<string> {
  const names = new Set<string>();
  t.traverseFast(program, (node) => {
    const isLoop = t.isForXStatement(node) && !t.isVariableDeclaration(node.left);
    if (isLoop || t.isAssignmentExpression(node) || t.isUpdateExpression(node)) {
      for (const name of Object.keys(t.getAssignmentIdentifiers(node))) names.add(name);
    }
  });
  return names;
}

/** Rewrites a module as the bundler has written it. Every name keeps its spelling where it is used. */
export function withConstants(code: string): MagicString {
  const { program } = parse(code, { sourceType: "module" });
  const text = new MagicString(code);
  const assigned = assignedIn(program);
  const declared = new Set(
    program.body
      .filter((node) => !t.isImportDeclaration(node))
      .flatMap((node) => Object.keys(t.getOuterBindingIdentifiers(node))),
  );
  const replace = ({ start, end }: t.Node, content: string): MagicString =>
    text.overwrite(start as number, end as number, content);
  const exported = new Set<string>();
  for (const node of program.body) {
    const start = node.start as number;
    if (t.isVariableDeclaration(node, { kind: "var" })) {
      const isFixed = ({ id, init }: t.VariableDeclarator): boolean =>
        Boolean(init) && t.isIdentifier(id) && !assigned.has(id.name);
      if (node.declarations.every(isFixed)) text.overwrite(start, start + 3, "const");
    } else if (t.isImportDeclaration(node)) {
      for (const specifier of node.specifiers) {
        if (!t.isImportSpecifier(specifier) || !t.isIdentifier(specifier.imported)) continue;
        const { name } = specifier.local;
        replace(specifier, `${specifier.imported.name} as ${name}$in`);
        text.appendLeft(node.end as number, ` const ${name} = ${name}$in;`);
      }
    } else if (t.isExportNamedDeclaration(node) && !node.source) {
      for (const specifier of node.specifiers) {
        if (!t.isExportSpecifier(specifier) || !t.isIdentifier(specifier.exported)) continue;
        const { name } = specifier.local;
        if (!declared.has(name)) {
          replace(specifier, `${name}$in as ${specifier.exported.name}`);
          continue;
        }
        if (assigned.has(name)) {
          throw new Error(
            `${name} is exported and assigned to, but a module that imports it would keep its first value. Export a function that reads it.`,
          );
        }
        replace(specifier, `${name}$out as ${specifier.exported.name}`);
        if (!exported.has(name)) text.appendRight(start, `const ${name}$out = ${name}; `);
        exported.add(name);
      }
    }
  }
  return text;
}

export const constants: Plugin = {
  name: "constants",
  renderChunk(code, { path }) {
    if (!path.endsWith(".js")) return undefined;
    const text = withConstants(code);
    return { code: text.toString(), map: text.generateMap({ hires: "boundary", source: path }) };
  },
};
