// What no barrier can tell the undo log of. A function that has any of it is left as it is.
import type * as t from "@babel/types";
import { coreCall } from "../analysis/imports.js";
import type { Obstacle } from "../analysis/known-syntax.js";
import type { Module } from "../analysis/module.js";
import type { Binding } from "../analysis/scope.js";
import { isClass, isElement, isFunction, isMember, keyOf, unwrap } from "../analysis/syntax.js";
import { calleeOf, globalPathOf, isCall, methodOf, writtenAs } from "./callees.js";

const CALLED_BY_ENGINE = /^(valueOf|toString|toJSON|__proto__)$/;

/** Why one node cannot be tracked, if it cannot, in words that follow "a function". */
export function limitAt(node: t.Node, module: Module): string | undefined {
  if (isClass(node)) return "declares a class";
  if (isElement(node)) return "has JSX";
  switch (node.type) {
    case "ObjectMethod":
    case "ObjectProperty":
      if (node.type === "ObjectMethod" && node.kind !== "method")
        return "makes a getter or a setter";
      if (module.parents.get(node)?.type === "ObjectPattern") return undefined;
      return isImplicit(node, node.key, module)
        ? "makes a method that the engine calls"
        : undefined;
    case "AssignmentExpression": {
      const left = unwrap(node.left);
      const sets = isMember(left) && isImplicit(left, left.property, module);
      return sets ? "sets a method that the engine calls" : undefined;
    }
    case "BinaryExpression": {
      if (node.operator !== "instanceof" || globalPathOf(node.right, module)) return undefined;
      const type = writtenAs(node.right, module)?.node;
      return type && isClass(type) ? undefined : "has an instanceof of what may be no class";
    }
    case "UnaryExpression":
      return node.operator === "delete" && unwrap(node.argument).type.startsWith("Optional")
        ? "deletes through an optional chain"
        : undefined;
    case "VariableDeclaration":
      return node.kind.includes("using") ? "has a using declaration" : undefined;
    case "OptionalCallExpression":
    case "OptionalMemberExpression":
      return module.yielding.has(node) ? "waits in an optional chain" : undefined;
    case "TryStatement":
      return node.finalizer && module.yielding.has(node) ? "has a finally block" : undefined;
    // A bundler looks for the literal in `require("./a")` and in `new URL("./a", import.meta.url)`.
    case "MetaProperty":
      return "uses import.meta or new.target";
    case "Identifier":
      if (node.name === "require" && module.references.has(node)) return "uses require";
      return module.bindingOf(node)?.kind === "arguments" ? "uses arguments" : undefined;
    case "TaggedTemplateExpression":
      return "has a tagged template";
    case "ImportExpression":
    case "PrivateName":
    case "Super":
      return "has import(), a private name or super";
    default:
      return undefined;
  }
}

function isImplicit(holder: Parameters<typeof keyOf>[0], key: t.Node, module: Module): boolean {
  const isSymbol = holder.computed && globalPathOf(key, module).startsWith("Symbol.");
  return isSymbol || CALLED_BY_ENGINE.test(keyOf(holder) ?? "");
}

/** Whether a node runs during the call that made a variable, so that no capture comes between. */
export function runsWith(node: t.Node, { scope }: Binding, module: Module): boolean {
  for (let inner = node; inner !== scope.owner.node; inner = module.parents.get(inner) as t.Node) {
    if (!isFunction(inner)) continue;
    const call = module.parents.get(inner) as t.Node;
    // The `map` of a computation calls back later.
    if (!isCall(call) || /^(map|flatMap)$/.test(methodOf(call))) return false;
    const callee = calleeOf(call, module);
    if (callee.kind !== "builtin" || callee.callback !== inner) return false;
  }
  return scope.owner.parent !== undefined;
}

/** Whether a function is the thunk of a `sync`, which runs outside the body. */
export function isThunk(node: t.Node, module: Module): boolean {
  return coreCall(module.parents.get(node), module) === "sync";
}

export function obstacle(at: t.Node, reason: string): Obstacle {
  return { at, reason: `a function ${reason}` };
}

/** Whether it is a function that is written in a call of `wait`. A run calls that, and no search. */
export function isStart(node: t.Node, module: Module): boolean {
  return isFunction(node) && coreCall(module.parents.get(node), module) === "wait";
}
