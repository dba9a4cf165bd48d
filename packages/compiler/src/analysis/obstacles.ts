// What keeps a generator function from being compiled. It is then left as it is, and still runs.
import type * as t from "@babel/types";
import { type Obstacle, unknownSyntaxIn } from "./known-syntax.js";
import type { Module } from "./module.js";
import type { Owner, Reference, Scope } from "./scope.js";
import {
  childrenOf,
  isAnonymous,
  isClass,
  isFunction,
  isWrapper,
  startOf,
  unwrap,
  visitOwn,
} from "./syntax.js";
import type { Body } from "./targets.js";

/** Whether the variables of a scope in a compiled function move to the function's registers. */
export function isDismantled({ node, owner }: Scope, module: Module): boolean {
  return (
    node === owner.node || node === (owner.node as t.Function).body || module.yielding.has(node)
  );
}

export function obstacleIn(body: Body, module: Module): Obstacle | undefined {
  const owner = module.owners.get(body.node) as Owner;
  const { evaluates, anchor } = owner;
  if (evaluates) return { at: evaluates, reason: "eval can see its variables" };
  if (anchor) return { at: anchor, reason: "it uses super or new.target" };
  return (
    unknownSyntaxIn(body.node) ?? inVariables(body, owner, module) ?? inSyntax(body.node, module)
  );
}

function inVariables({ node, role }: Body, owner: Owner, module: Module): Obstacle | undefined {
  const parameters = module.scopes.get(node)?.bindings;
  for (const scope of owner.scopes) {
    for (const { name, kind, references } of scope.bindings.values()) {
      if (kind === "self") {
        const use = references.find((one) => role === "clause" || !isDelegatedCall(one, module));
        const reason = `it uses its own name, ${name}, which is the bare generator function`;
        if (use) return { at: use.node, reason };
      }
      if (!isDismantled(scope, module)) continue;
      if (kind === "other") {
        const reason = `it declares ${name} with using`;
        return { at: scope.node, reason };
      }
      const write = kind === "const" && references.find(({ writes }) => writes);
      if (write) return { at: write.node, reason: `it assigns the constant ${name}` };
      if (scope.node === node.body && parameters?.has(name)) {
        return { at: scope.node, reason: `its body declares the parameter ${name} again` };
      }
    }
  }
  return undefined;
}

/** Whether a name is the `f` of `yield* f(…)`, and not in a closure. */
export function isDelegatedCall({ node, closure }: Reference, { parents }: Module): boolean {
  const call = parents.get(node);
  if (closure || call?.type !== "CallExpression" || call.callee !== node) return false;
  const operator = parents.get(call);
  return operator?.type === "YieldExpression" && operator.delegate === true;
}

function inSyntax(body: Body["node"], module: Module): Obstacle | undefined {
  const { yielding } = module;
  let found: Obstacle | undefined;
  let waitsInFinally = false;
  let tryInFinally: t.Node | undefined;
  visitOwn(body.body, (node) => {
    if (node.type === "TryStatement" && node.finalizer) {
      if (yielding.has(node.finalizer)) waitsInFinally = true;
      else tryInFinally ??= jumpInTry(node.finalizer);
    }
    const reason = yielding.has(node) ? unsupported(node, module) : undefined;
    if (reason) found ??= { at: node, reason };
  });
  if (found || !waitsInFinally || !tryInFinally) return found;
  // Such a jump could be called off, after it has overwritten the record of the pending one.
  const reason = "it jumps out of a try in one finally block, and has a yield* in another";
  return { at: tryInFinally, reason };
}

function jumpInTry(block: t.Node, inTry = false): t.Node | undefined {
  for (const node of childrenOf(block)) {
    if (isFunction(node) || isClass(node)) continue;
    if (inTry && /^(Return|Break|Continue)Statement$/.test(node.type)) return node;
    const found = jumpInTry(node, inTry || node.type === "TryStatement");
    if (found) return found;
  }
  return undefined;
}

function unsupported(node: t.Node, module: Module): string | undefined {
  const { yielding, parents } = module;
  switch (node.type) {
    case "ObjectPattern":
    case "ArrayPattern":
      return "it has a yield* inside a destructuring pattern";
    case "ClassDeclaration":
    case "ClassExpression":
      return "it has a yield* in the head or the keys of a class";
    case "ObjectExpression": {
      if (node.properties.some((one) => one.type === "ObjectMethod" && one.computed)) {
        return "it has a yield* in an object that has a method with a computed key";
      }
      const last = node.properties.findLast((property) => yielding.has(property)) as t.Node;
      const early = node.properties.some(
        (one) =>
          one.type === "ObjectProperty" &&
          startOf(one) < startOf(last) &&
          unwrap(one.value).type === "ClassExpression" &&
          isAnonymous(one.value),
      );
      return early ? "it has an unnamed class before a yield* in an object" : undefined;
    }
    case "JSXElement": {
      let tag: t.Node = node.openingElement.name;
      while (tag.type === "JSXMemberExpression") tag = tag.object;
      return module.bindingOf(tag)?.reassigned
        ? "it has a yield* in an element whose tag is a variable that changes"
        : undefined;
    }
    case "UnaryExpression":
      return node.operator === "delete" && isOptional(unwrap(node.argument))
        ? "it deletes through an optional chain that has a yield*"
        : undefined;
    case "CallExpression":
    case "OptionalCallExpression":
    case "TaggedTemplateExpression": {
      const callee = node.type === "TaggedTemplateExpression" ? node.tag : node.callee;
      const inner = unwrap(callee);
      return inner.type === "OptionalMemberExpression" && isParenthesized(inner, node, parents)
        ? "it calls a parenthesised optional chain, with a yield* in the call"
        : undefined;
    }
    default:
      return undefined;
  }
}

function isOptional({ type }: t.Node): boolean {
  return type === "OptionalMemberExpression" || type === "OptionalCallExpression";
}

function isParenthesized(inner: t.Node, outer: t.Node, parents: Module["parents"]): boolean {
  for (let node = inner; node !== outer; node = parents.get(node) as t.Node) {
    if (node.extra?.parenthesized && (node === inner || isWrapper(node))) return true;
  }
  return false;
}
