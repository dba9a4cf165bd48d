// The barriers of one tracked function. The engine quotes callees in its errors, so a call keeps
// its text wherever it can, and its barrier goes among the arguments.
import type * as t from "@babel/types";
import { importedAs } from "../analysis/imports.js";
import type { Module } from "../analysis/module.js";
import { isQuoted } from "../analysis/quotation.js";
import type { Owner } from "../analysis/scope.js";
import {
  childrenOf,
  contains,
  type FunctionNode,
  isClass,
  isFunction,
  isMember,
  isObjectLiteral,
  isPrimitiveLiteral,
  isTypeOnly,
  isWrapper,
  keyOf,
  type Member,
  parametersOf,
  pathOf,
  startOf,
  unwrap,
} from "../analysis/syntax.js";
import {
  type Call,
  type Callee,
  calleeOf,
  functionOf,
  isCall,
  isNew,
  isOperation,
  isStage,
  isTakenApart,
  mayHaveRoute,
  methodOf,
} from "./callees.js";
import { inertnessOf, isConstructed, writtenBy } from "./inert.js";
import { isStart, isThunk } from "./limits.js";
import { MIXES, type Operand, type Plan, TRACKED } from "./plan.js";

/** How the barriers of one function bring others to be tracked. */
export interface Reach {
  /** Tracks a function of this file if it can, and says whether it does. */
  tracks(node: FunctionNode): boolean;
  /** The stamp that a function can be given, or 0. */
  stampOf(callee: Callee): number;
  /** Tracks and stamps the functions in a value that other code may call. */
  offer(expression: t.Node): void;
  /** The same for the value of a constant. */
  offerSourceOf(name: t.Node): void;
}

export class Barriers {
  /** Of the function in hand: whether it makes objects that get no stamp. */
  private mixes = false;
  private root: t.Node | undefined;

  constructor(
    private readonly module: Module,
    private readonly plan: Plan,
    private readonly reach: Reach,
    private readonly inTailForm: ReadonlySet<t.Node>,
  ) {}

  planIn(root: t.Node, isCompiled: boolean): void {
    this.root = root;
    this.mixes = false;
    this.visitAll(root);
    if (isCompiled) {
      this.plan.bodies.set(root, this.mixes ? TRACKED | MIXES : TRACKED);
    } else if (this.mixes && isFunction(root)) {
      this.plan.openings.set(root.body, { name: "mixing", operands: [] });
    }
  }

  private visitAll(parent: t.Node): void {
    for (const node of childrenOf(parent)) if (!isTypeOnly(node)) this.visit(node);
  }

  private visit(node: t.Node): void {
    const { module, reach } = this;
    if (isFunction(node)) {
      if (isThunk(node, module) || isStart(node, module)) return;
      reach.tracks(node);
      if (!this.isCalledAtOnce(node) && node.type !== "ObjectMethod") reach.offer(node);
      return;
    }
    if (node.type === "Identifier" || this.isQualifiedName(node)) {
      if (isTakenApart(node, module) || this.isCalledAtOnce(node)) reach.offerSourceOf(node);
      else if (isMember(node) || module.references.get(node)?.writes === false) reach.offer(node);
    }
    if (node.type === "RestElement") this.mixes = true;
    for (const target of writtenBy(node)) if (isMember(target)) this.write(target, node);
    const checkArguments = isCall(node) && this.call(node);
    if (node.type === "ObjectExpression") reach.offer(node);
    if (node.type === "ObjectExpression" || node.type === "ArrayExpression") {
      const parent = module.parents.get(node) as t.Node;
      if (!(isCall(parent) && isStage(parent, module))) this.made(node, "made");
    }
    this.visitAll(node);
    // After the barriers inside them, so that these get the object with its stamp.
    if (checkArguments) this.trusted(node as Call);
    if (node.type === "YieldExpression" && node.argument) this.hand(unwrap(node.argument));
  }

  /** Whether it is a member of a global or of a namespace, as `Math.abs` is. */
  private isQualifiedName(node: t.Node): boolean {
    if (!isMember(node) || node.object.type !== "Identifier") return false;
    const binding = this.module.bindingOf(node.object);
    return !binding || binding.source?.type === "ImportNamespaceSpecifier";
  }

  private made(node: t.Node, name: "made" | "listed"): void {
    if (!isTakenApart(node, this.module)) this.plan.wrap(node, name);
  }

  /** Whether it is the callback of an array's method, which keeps nothing. */
  private isCalledAtOnce(node: t.Node): boolean {
    const call = this.module.parents.get(node) as t.Node;
    if (!isCall(call) || /^(map|flatMap)$/.test(methodOf(call)) || this.isRouted(call))
      return false;
    const callee = calleeOf(call, this.module);
    return callee.kind === "builtin" && callee.callback === node;
  }

  private write(target: Member, change: t.Node): void {
    const { module, plan } = this;
    const { object, property } = target;
    if (isConstructed(target, module) || this.isLocal(target)) return;
    const at = plan.placeOf(target);
    const isAfterWait = change.type === "AssignmentExpression" && unwrap(change.left) === target;
    if (module.yielding.has(isAfterWait ? change : target)) {
      plan.late.set(target, change.type === "UnaryExpression" ? "deleting" : "changing");
    } else if (change.type === "UnaryExpression") {
      plan.wrap(object, "deleting", at);
    } else if (!target.computed) {
      plan.wrap(object, "changing", JSON.stringify(keyOf(target)), at);
    } else {
      plan.wrap(object, "indexing");
      plan.wrap(property, "keyed", at);
    }
  }

  /** A resumption puts back the locals of the handlers in it. */
  private isLocal(target: Member): boolean {
    const { parents } = this.module;
    let call = parents.get(this.root as t.Node);
    while (call && /^Object(Property|Expression)$/.test(call.type)) call = parents.get(call);
    const isClause = !!call && isCall(call) && isStage(call, this.module);
    return (
      isClause && pathOf(target) === "this.local" && this.root?.type !== "ArrowFunctionExpression"
    );
  }

  private isRouted(call: Call): boolean {
    let parent = this.module.parents.get(call) as t.Node;
    while (isWrapper(parent)) parent = this.module.parents.get(parent) as t.Node;
    if (parent.type !== "YieldExpression" || !parent.delegate || this.plan.plain.has(call))
      return false;
    return call.type === "CallExpression" && mayHaveRoute(unwrap(call.callee), this.module);
  }

  /** It says whether the callee is to be `trusted`. */
  private call(call: Call): boolean {
    const { module, plan, reach } = this;
    const callee = calleeOf(call, module);
    const stamp = reach.stampOf(callee);
    const isStd = callee.kind === "lazy" && /^(choose|guard)$/.test(this.exportOf(call));
    if ((callee.kind === "written" && stamp) || isStd) plan.plain.add(call);
    if (this.isRouted(call) || callee.kind === "lazy" || this.isResumption(call)) return false;
    if (callee.kind === "sync") {
      this.thunk(call);
    } else if (callee.kind === "builtin") {
      if (callee.callback) this.callback(callee.callback);
      if (callee.gives === "mixed") plan.lead(call, "mixing");
      else if (callee.gives) this.made(call, callee.gives);
    } else if (callee.kind === "written" && stamp) {
      if (stamp & MIXES) plan.lead(call, "mixing");
      if (!isClass(callee.node)) return false;
      reach.offer(call);
      this.made(call, "made");
    } else if (call.type === "NewExpression") {
      plan.lead(call, "doubt", '"call"', plan.placeOf(call));
    } else if (
      callee.kind === "import" ||
      (callee.kind === "written" && callee.module !== module)
    ) {
      return true;
    } else {
      this.unknown(call);
    }
    return false;
  }

  private exportOf(call: Call): string {
    return importedAs(call.callee, this.module)?.name ?? "";
  }

  /** Whether it is the `k(value)` of a clause in tail form, which is compiled away. */
  private isResumption(call: Call): boolean {
    const root = this.root as t.Node;
    const k = this.module.bindingOf(call.callee)?.declaration;
    return this.inTailForm.has(root) && k === parametersOf(root as FunctionNode)[0];
  }

  private callback(callback: t.Node): void {
    const callee = functionOf(callback, this.module);
    const stamp = this.reach.stampOf(callee);
    if (stamp & MIXES) this.mixes = true;
    if (stamp || callee.kind === "lazy" || /Literal$/.test(callback.type)) return;
    const at = this.plan.placeOf(callback);
    if (callback.type === "SpreadElement")
      this.plan.lead(this.module.parents.get(callback) as t.Node, "doubt", '"call"', at);
    else this.plan.wrap(callback, "callback", at);
  }

  /** A function from another file cannot get at the body's objects if none goes in or comes out. */
  private trusted(call: Call): void {
    const { module, plan } = this;
    const at = plan.placeOf(call);
    const spreads = call.arguments.some(({ type }) => type === "SpreadElement");
    if (spreads || call.type !== "CallExpression" || isQuoted(call, module)) {
      plan.lead(call, "doubt", '"import"', at);
      return;
    }
    for (const argument of call.arguments)
      if (!isPrimitiveLiteral(argument)) plan.wrap(argument, "shown", '"import"', at);
    if (module.parents.get(call)?.type !== "ExpressionStatement") plan.wrap(call, "returned", at);
  }

  private unknown(call: Call): void {
    const { module, plan } = this;
    const at = plan.placeOf(call);
    const callee = unwrap(call.callee);
    const method = methodOf(call);
    const [first] = call.arguments;
    const path = this.pathTo(callee);
    if (method === "sort" && first) this.callback(first);
    if (method === "splice") this.made(call, "listed");
    if (plan.before.has(call)) return;
    if (module.yielding.has(call)) {
      plan.checked.add(call);
    } else if (path === undefined) {
      const isSpelt = call.type === "CallExpression" && (!isMember(callee) || method !== "");
      const isChain = callee.type === "OptionalMemberExpression";
      if (isSpelt && !isChain && !isQuoted(call, module)) plan.checked.add(call);
      else plan.lead(call, "doubt", '"call"', at);
    } else if (/^(set|add)$/.test(method) && first && this.leavesAlone(first, path)) {
      plan.wrap(first, "adding", at, ...path);
    } else {
      plan.lead(call, "calling", at, ...path);
    }
  }

  /** The variable that a callee starts from, and its keys, if they can be evaluated again. */
  private pathTo(expression: t.Node): Operand[] | undefined {
    const node = unwrap(expression);
    if (node.type === "Identifier" || node.type === "ThisExpression") return [node];
    if (!isMember(node)) return undefined;
    const name = keyOf(node);
    const key = unwrap(node.property);
    const last = name !== undefined ? JSON.stringify(name) : key.type === "Identifier" && key;
    const path = this.pathTo(node.object);
    return path && last ? [...path, last] : undefined;
  }

  /** Whether a path leads to the same object after an argument has been evaluated. */
  private leavesAlone(argument: t.Node, [root, ...keys]: Operand[]): boolean {
    if (argument.type === "SpreadElement") return false;
    const isStill = (node: t.Node): boolean =>
      !isCall(node) && writtenBy(node).length === 0 && childrenOf(node).every(isStill);
    return (
      isStill(argument) || (keys.length === 1 && !this.module.bindingOf(root as t.Node)?.reassigned)
    );
  }

  /** A thunk is not run again, so it may do anything if it has no way to the body's objects. */
  private thunk(call: Call): void {
    const { module, plan } = this;
    const [given] = call.arguments;
    if (!given || module.isTopLevel(unwrap(given))) return;
    const at = plan.placeOf(call);
    if (!isFunction(given)) {
      plan.lead(call, "doubt", '"sync"', at);
      return;
    }
    const { free, thisUses, evaluates } = module.owners.get(given) as Owner;
    const seen = [...free.values()].filter((binding) => binding?.scope.owner.parent);
    if (seen.length === 0 && thisUses.length === 0 && !evaluates) return;
    if (!evaluates && inertnessOf(given, module, true)) {
      plan.wrap(given, "reading", at);
      return;
    }
    const uses = seen.map((binding) => {
      const isFinal = binding && !binding.reassigned && binding.readyAt < startOf(given);
      return isFinal && binding.references.find(({ node }) => contains(given, node))?.node;
    });
    if (thisUses.length > 0 || evaluates || !uses.every(Boolean))
      plan.lead(call, "doubt", '"sync"', at);
    else plan.lead(call, "seeing", at, ...(uses as t.Node[]));
  }

  /** Tells the search where a `yield*` is, and which arguments of an operation nothing else holds. */
  private hand(operand: t.Node): void {
    const { module, plan } = this;
    const at = plan.placeOf(operand);
    if (!isCall(operand) || !this.isRouted(operand)) {
      plan.wrap(operand, "handing", at);
      return;
    }
    if (!isOperation(operand.callee, module)) return;
    const spare = (expression: t.Node): void => {
      const node = unwrap(expression);
      if (isObjectLiteral(node) || node.type === "ObjectProperty") childrenOf(node).forEach(spare);
      if (isNew(node, module) || this.isClosed(node) || this.returnsLiteral(node))
        plan.wrap(node, "handing", at, operand.callee);
    };
    for (const argument of operand.arguments) {
      spare(argument);
      const mayBeObject = /^(Identifier|MemberExpression|CallExpression)$/.test(
        unwrap(argument).type,
      );
      if (mayBeObject) plan.wrap(unwrap(argument), "handing", at);
    }
  }

  /** Whether it is an arrow function that sees none of the body's variables. */
  private isClosed(node: t.Node): boolean {
    if (node.type !== "ArrowFunctionExpression") return false;
    if (this.module.parents.get(node)?.type === "ObjectProperty") return false;
    const { free } = this.module.owners.get(node) as Owner;
    const isOpen = [...free.values()].some((binding) => binding?.scope.owner.parent);
    return !isOpen && this.module.owners.get(this.root as t.Node)?.thisUses.length === 0;
  }

  /** Whether it is a call of a function that does nothing but return a literal. */
  private returnsLiteral(node: t.Node): boolean {
    const callee =
      node.type === "CallExpression" ? functionOf(node.callee, this.module) : undefined;
    if (callee?.kind !== "written" || isClass(callee.node)) return false;
    const { body } = callee.node;
    const [only] = body.type === "BlockStatement" ? body.body : [];
    const result = only?.type === "ReturnStatement" ? only.argument : body;
    return !!result && isObjectLiteral(result);
  }
}
