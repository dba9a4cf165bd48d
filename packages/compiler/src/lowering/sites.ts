// What a `yield*` becomes. `yield* f(x)` asks the runtime for a route to `f`, and calls that: a tail
// clause or a compiled function directly, and anything else through the backend.
import type * as t from "@babel/types";
import { wordsFor } from "../analysis/quotation.js";
import type { Binding } from "../analysis/scope.js";
import { isWrapper, pathOf, rootOf, unwrap, visitOwn } from "../analysis/syntax.js";
import { at, type Code, joined, js, LINE, quoted } from "../output/code.js";
import { isOperation, mayHaveRoute } from "../tracking/callees.js";
import { type Builder, withAliases } from "./builder.js";
import { type Callee, Expressions } from "./expressions.js";

export interface SiteOptions {
  /** Whether routes are kept from one use to the next. */
  readonly float: boolean;
  /** The `k` of the clauses in the file, to which there is no route. */
  readonly continuations: ReadonlySet<Binding | undefined>;
}

export class Sites {
  readonly expressions: Expressions;
  /** How many sites call each path, such as `State.get`. */
  private readonly uses = new Map<string | undefined, number>();
  private readonly routes = new Map<string, string>();

  constructor(
    private readonly out: Builder,
    body: t.Node,
    private readonly options: SiteOptions,
    /** The function's own `k`, if all that it does with that is to resume it. */
    private readonly k?: Binding,
  ) {
    this.expressions = new Expressions(out, (node) => this.lower(node));
    visitOwn(body, (node) => {
      const operand =
        node.type === "YieldExpression" && node.argument ? unwrap(node.argument) : node;
      if (operand === node || operand.type !== "CallExpression") return;
      const path = pathOf(operand.callee);
      this.uses.set(path, (this.uses.get(path) ?? 0) + 1);
    });
  }

  private lower(node: t.YieldExpression): Code {
    const { out } = this;
    const { runtime, host, value } = out.names;
    const operand = node.argument && unwrap(node.argument);
    const call = node.delegate && operand?.type === "CallExpression" ? operand : undefined;
    if (call && this.k && out.module.bindingOf(unwrap(call.callee)) === this.k) {
      const args = [host, this.expressions.value(call.callee), ...this.expressions.arguments(call)];
      this.add(
        node,
        [],
        js`(${value} = ${runtime}.resume(${joined(args)})) === ${runtime}.PENDING`,
      );
    } else if (call && this.mayHaveRoute(call)) {
      this.routed(call);
    } else {
      const argument = operand ? this.expressions.value(operand) : "void 0";
      const asking = js`${runtime}.${node.delegate ? "delegate" : "yieldOne"}(${host}, ${argument})`;
      this.add(node, [], js`(${value} = ${asking}) === ${runtime}.PENDING`);
    }
    return value;
  }

  private add(node: t.Node, statements: readonly Code[], waits: Code): void {
    const { host, room } = this.out.names;
    this.out.add({
      kind: "site",
      place: at(node),
      isLast: this.isReturned(node),
      start: (suspend) => {
        const all = [js`${host}.room = ${room};`, ...statements, js`if (${waits}) ${suspend}`];
        return [at(node), withAliases(joined(all, LINE))];
      },
    });
  }

  /** Whether the value of a `yield*`, which is the node or has it as its operand, is returned as it is. */
  private isReturned(site: t.Node): boolean {
    const { parents } = this.out.module;
    let node = site;
    while (node.type !== "YieldExpression") node = parents.get(node) as t.Node;
    for (let parent = parents.get(node); parent; node = parent, parent = parents.get(node)) {
      const passesOn =
        isWrapper(parent) ||
        (parent.type === "ConditionalExpression" && node !== parent.test) ||
        (parent.type === "LogicalExpression" && node === parent.right);
      if (!passesOn) return parent.type === "ReturnStatement";
    }
    return false;
  }

  /** A call that is known to be neither an operation nor a compiled function is made as it stands. */
  private mayHaveRoute(call: t.CallExpression): boolean {
    const { module } = this.out;
    const callee = unwrap(call.callee);
    if (this.out.rewriter.plan.plain.has(call)) return false;
    if (this.options.continuations.has(module.bindingOf(rootOf(callee)))) return false;
    return mayHaveRoute(callee, module);
  }

  private routed(call: t.CallExpression): void {
    const { out, expressions } = this;
    const { runtime, host, value } = out.names;
    const { callee, self = "void 0" } = this.calleeOf(call);
    const args = expressions.arguments(call);
    const place = isOperation(call.callee, out.module) ? [] : [out.rewriter.plan.placeOf(call)];
    const open = (f: Code): Code =>
      js`${runtime}.open(${joined([host, f, self, quoted(wordsFor(call.callee)), ...place])})`;
    const floated = this.floatedRoute(call.callee);
    const route = floated ?? out.scratch(out.names.fresh("$to"));
    const f = floated && out.scratch(out.names.callee);
    const opening = f
      ? js`if ((${f} = ${callee}) !== ${route}.callee) ${route} = ${open(f)};`
      : js`${route} = ${open(callee)};`;
    const calling = js`${at(call)}${value} = ${route}.run(${joined(args)});`;
    const settled = js`(${value} = ${runtime}.settle(${host}, ${value}, ${route}))`;
    this.add(
      call,
      [opening, calling],
      js`${at(call)}typeof ${value} === "object" && ${settled} === ${runtime}.PENDING`,
    );
  }

  private calleeOf(call: t.CallExpression): Callee {
    const { out, expressions } = this;
    const { module, names } = out;
    const callee = unwrap(call.callee);
    if (callee.type === "Identifier" && this.isOwnName(callee)) {
      return { callee: js`${names.runtime}.itself(${callee.name})`, self: undefined };
    }
    if (call.arguments.some((argument) => out.waits(argument)))
      return expressions.holdCallee(callee);
    if (callee.type !== "MemberExpression")
      return { callee: expressions.value(callee), self: undefined };
    if (out.waits(callee.property)) return expressions.holdCallee(callee);
    const object = unwrap(callee.object);
    const binding = module.bindingOf(object);
    const code = expressions.value(object);
    if (object.type === "ThisExpression" || (binding && !binding.reassigned)) {
      return { callee: [code, expressions.property(callee)], self: out.rewriter.copy(object) };
    }
    const self = out.scratch(names.receiver);
    return { callee: js`(${self} = ${code})${expressions.property(callee)}`, self };
  }

  private isOwnName(name: t.Identifier): boolean {
    const reference = this.out.module.references.get(name);
    return reference?.binding?.kind === "self" && !reference.closure;
  }

  /** The variable for the route of a callee that is in a loop, or is called in several places. */
  private floatedRoute(callee: t.Node): string | undefined {
    const { out, routes } = this;
    const path = pathOf(callee);
    if (!this.options.float || !path || (out.loops === 0 && this.uses.get(path) === 1))
      return undefined;
    const route = routes.get(path) ?? out.names.fresh(`$to${routes.size + 1}`);
    routes.set(path, route);
    return out.scratch(route, js`${out.names.runtime}.CLOSED`);
  }
}
