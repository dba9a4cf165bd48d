// Which functions of a file are tracked: those that a search may come to run, unless something in
// them is beyond barriers. All other code is left as it is.
import type * as t from "@babel/types";
import { type Obstacle, unknownSyntaxIn } from "../analysis/known-syntax.js";
import type { Module } from "../analysis/module.js";
import { isDismantled } from "../analysis/obstacles.js";
import { isQuoted } from "../analysis/quotation.js";
import type { Owner } from "../analysis/scope.js";
import {
  childrenOf,
  type FunctionNode,
  isClass,
  isFunction,
  isMember,
  isTypeOnly,
  isWrapper,
  keyOf,
  parametersOf,
  unwrap,
} from "../analysis/syntax.js";
import type { Targets } from "../analysis/targets.js";
import { Barriers, type Reach } from "./barriers.js";
import { type Callee, functionOf, isCall, isStage, leadsToEffects, methodOf } from "./callees.js";
import { inertnessOf, membersOf, writtenBy } from "./inert.js";
import { isStart, isThunk, limitAt, obstacle, runsWith } from "./limits.js";
import { BLIND, MIXES, Plan, TRACKED } from "./plan.js";

/** A plain function that names any other global may be meant for another realm, as text. */
const GLOBALS =
  /^(Math|Number|String|Boolean|BigInt|Array|Object|Set|Map|JSON|\w*Error|parse(Int|Float)|is(NaN|Finite)|structuredClone|undefined|NaN|Infinity)$/;

/** `compiled` are the generator functions that are, and `inTailForm` the clauses that lose their `k`. */
export function planBarriers(
  module: Module,
  { clauseSets }: Targets,
  compiled: ReadonlySet<t.Node>,
  inTailForm: ReadonlySet<t.Node>,
): Plan {
  const resuming = clauseSets
    .flatMap(({ kind, clauses }) => (kind === "control" || kind === "multi" ? clauses : []))
    .flatMap(({ node }) => (inTailForm.has(node) ? [] : [node]));
  const tracker = new Tracker(module, compiled, inTailForm, new Set(resuming));
  for (const node of compiled) tracker.tracks(node as FunctionNode);
  for (const { node } of clauseSets) tracker.offer(node);
  if (compiled.size + clauseSets.length > 0) tracker.offerCombinators();
  return tracker.finish();
}

class Tracker implements Reach {
  private readonly plan: Plan;
  private readonly barriers: Barriers;
  private readonly obstacles = new Map<t.Node, Obstacle | undefined>();
  /** It grows as barriers are planned for what it holds. */
  private readonly tracked = new Set<t.Node>();
  private readonly offered = new Set<t.Node>();

  constructor(
    private readonly module: Module,
    private readonly compiled: ReadonlySet<t.Node>,
    private readonly inTailForm: ReadonlySet<t.Node>,
    /** The clauses that take a continuation. They run outside a search, or end its sharing. */
    private readonly resuming: ReadonlySet<t.Node>,
  ) {
    this.plan = new Plan(module);
    this.barriers = new Barriers(module, this.plan, this, inTailForm);
  }

  finish(): Plan {
    for (const node of this.tracked) this.barriers.planIn(node, this.compiled.has(node));
    return this.plan;
  }

  tracks(node: FunctionNode | t.Class): boolean {
    if (this.resuming.has(node)) return false;
    const parts = isClass(node) ? membersOf(node) : [node];
    const found = parts?.map((part) => this.obstacleIn(part)).find(Boolean);
    if (found && this.compiled.has(node)) this.plan.bodies.set(node, found);
    if (!parts || found) return false;
    for (const part of parts) this.tracked.add(part);
    return true;
  }

  stampOf(callee: Callee): number {
    if (callee.kind === "builtin") return callee.gives ? TRACKED | MIXES : TRACKED;
    if (callee.kind !== "written") return 0;
    if (callee.module === this.module) return this.tracks(callee.node) ? TRACKED : 0;
    const inertness = inertnessOf(callee.node, callee.module);
    return inertness === undefined ? 0 : inertness === "makes" ? TRACKED | MIXES : TRACKED;
  }

  offer(expression: t.Node): void {
    const { module, plan } = this;
    const node = unwrap(expression);
    if (this.offered.has(node) || this.compiled.has(node)) return;
    if (isThunk(node, module) || isStart(node, module)) return;
    this.offered.add(node);
    if (node.type === "ObjectExpression") {
      this.offerProperties(node);
    } else if (node.type === "ArrayExpression" || node.type === "ConditionalExpression") {
      for (const part of childrenOf(node)) this.offer(part);
    } else if (isCall(node)) {
      const callee = functionOf(node.callee, module);
      if (callee.kind === "written" && isClass(callee.node)) this.offerInstance(node, callee.node);
      if (this.stampOf(callee) || callee.kind === "lazy" || leadsToEffects(node, module))
        for (const argument of node.arguments) this.offer(argument);
    } else if (isFunction(node) || node.type === "Identifier" || isMember(node)) {
      const callee = functionOf(node, module);
      const stamp = this.stampOf(callee) | (this.isBlind(node, callee) ? BLIND : 0);
      if (stamp && this.isPassedOn(node))
        plan.wrap(node, "seen", ...(stamp > 1 ? [`${stamp}`] : []));
      this.offerSourceOf(node);
    }
  }

  offerSourceOf(name: t.Node): void {
    const binding = this.module.bindingOf(name);
    if (binding?.kind === "const" && binding.source && !isFunction(binding.source))
      this.offer(binding.source);
  }

  /** Combinators and handlers are mostly put together before a search begins, by code that is not tracked. */
  offerCombinators(): void {
    const { module } = this;
    const isFunctional = (argument: t.Node): boolean =>
      isFunction(module.bindingOf(argument)?.source ?? unwrap(argument));
    for (const call of module.calls) {
      const takes = call.arguments.some((one) => isFunctional(one) && !this.compiled.has(one));
      if (takes && leadsToEffects(call, module)) this.offer(call);
    }
    for (const node of module.owners.keys()) {
      const isTop = isFunction(node) && !module.owners.get(node)?.parent?.parent;
      if (isTop && !node.generator && leadsToEffects(node, module)) this.tracks(node);
    }
  }

  private offerProperties(object: t.ObjectExpression): void {
    const keys = object.properties.map((one) => one.type !== "SpreadElement" && keyOf(one));
    const marked = object.properties.flatMap((one, i) => {
      if (one.type === "SpreadElement") return [];
      const value = one.type === "ObjectProperty" ? unwrap(one.value) : one;
      if (!isFunction(value)) this.offer(value);
      if (!isFunction(value) || this.compiled.has(value) || !this.tracks(value)) return [];
      // The runtime finds it by its key, which no later property may be able to take.
      const isSure = keys.slice(i + 1).every((later) => later && later !== keys[i]);
      const isData = one.type === "ObjectProperty" || one.kind === "method";
      return keys[i] && isSure && isData ? [JSON.stringify(keys[i])] : [];
    });
    if (marked.length > 0 && !isQuoted(object, this.module))
      this.plan.wrap(object, "methods", ...marked);
  }

  private offerInstance(call: t.Node, type: t.Class): void {
    if (this.module.owners.has(type) && this.tracks(type) && !isQuoted(call, this.module)) {
      const methods = (membersOf(type) as t.ClassMethod[]).filter(({ kind }) => kind === "method");
      const keys = methods.map((one) => JSON.stringify(keyOf(one as t.Node as t.ObjectMethod)));
      if (keys.length > 0) this.plan.wrap(call, "instance", ...keys);
    }
  }

  /** Whether a function is a return clause that cannot get at the result. */
  private isBlind(node: t.Node, callee: Callee): boolean {
    const call = this.module.parents.get(node) as t.Node;
    if (!isCall(call) || methodOf(call) !== "return" || !isStage(call, this.module)) return false;
    if (callee.kind !== "written" || isClass(callee.node)) return false;
    const { scopes, owners } = callee.module;
    const variables = [...(scopes.get(callee.node)?.bindings.values() ?? [])];
    const isPlain = parametersOf(callee.node).every(({ type }) => type === "Identifier");
    const evaluates = owners.get(callee.node)?.evaluates;
    return isPlain && !evaluates && variables.every(({ references }) => references.length === 0);
  }

  /** Whether a value goes where other code may call it, and gets no name there. */
  private isPassedOn(node: t.Node): boolean {
    let parent = this.module.parents.get(node) as t.Node;
    while (isWrapper(parent)) parent = this.module.parents.get(parent) as t.Node;
    if (isQuoted(node, this.module) && parent.type !== "ArrayExpression") return false;
    if (/^(VariableDeclarator|AssignmentExpression|ObjectProperty)$/.test(parent.type))
      return !isFunction(node) && parent.end === node.end;
    return /^(Call|OptionalCall|New|Array|Conditional|Logical|ArrowFunction)Expression$|^ReturnStatement$/.test(
      parent.type,
    );
  }

  private obstacleIn(root: t.Node): Obstacle | undefined {
    if (!this.obstacles.has(root)) {
      const isPlain = !this.compiled.has(root);
      const found = (isPlain && this.inHead(root)) || this.obstacleUnder(root, isPlain);
      this.obstacles.set(root, found);
    }
    return this.obstacles.get(root);
  }

  private inHead(node: t.Node): Obstacle | undefined {
    if (!isFunction(node)) return undefined;
    if (node.async || (node.generator && !this.inTailForm.has(node)))
      return obstacle(node, "is async, or a generator that is not compiled");
    const { evaluates } = this.module.owners.get(node) as Owner;
    const unknown = evaluates ?? unknownSyntaxIn(node)?.at;
    return unknown && obstacle(unknown, "has syntax that the compiler leaves alone");
  }

  private obstacleUnder(parent: t.Node, isPlain: boolean): Obstacle | undefined {
    const { module } = this;
    for (const node of childrenOf(parent)) {
      if (isTypeOnly(node)) continue;
      const reason = limitAt(node, module) ?? this.limitOfNames(node, isPlain);
      if (reason) return obstacle(node, reason);
      if (this.compiled.has(node) || this.resuming.has(node)) continue;
      if (isFunction(node) && isThunk(node, module)) continue;
      const found = isFunction(node) ? this.obstacleIn(node) : this.obstacleUnder(node, isPlain);
      if (found) return found;
    }
    return undefined;
  }

  private limitOfNames(node: t.Node, isPlain: boolean): string | undefined {
    const { module } = this;
    const isGlobal =
      node.type === "Identifier" && module.references.has(node) && !module.bindingOf(node);
    if (isPlain && isGlobal && !GLOBALS.test(node.name)) return `that is no fx uses ${node.name}`;
    for (const target of writtenBy(node)) {
      if (isMember(target)) continue;
      const binding = module.bindingOf(target);
      const { scope } = binding ?? {};
      // A closure's variable is then a `Variable` of the runtime's, which is its own barrier.
      if (scope && this.compiled.has(scope.owner.node) && isDismantled(scope, module)) continue;
      if (!binding || !runsWith(target, binding, module))
        return `assigns ${module.textOf(target)}, which is neither its own nor an fx function's`;
    }
    return undefined;
  }
}
