import type { Clause, Expression } from "../../src/language/syntax.js";
import {
  apply,
  at,
  branch,
  fun,
  handle,
  handler,
  letIn,
  letRec,
  literal,
  variable,
} from "./build.js";
import type { Grammar } from "./grammar.js";
import {
  type Arrow,
  arrow,
  declare,
  type Effects,
  type HandlerType,
  OPERATIONS,
  type Operation,
  operationsIn,
  type Scope,
  sameType,
  type Type,
  under,
} from "./signature.js";

/** The part of the grammar that writes handlers, and chooses how each clause resumes. */
export class HandlerGrammar {
  private readonly grammar: Grammar;

  constructor(grammar: Grammar) {
    this.grammar = grammar;
  }

  /** `with h handle e`, where the handler takes any operations, and may be shallow. */
  handled(type: Type, scope: Scope, size: number): Expression {
    for (const { name, type: h } of scope.variables) {
      if (typeof h === "string" || h.kind !== "handler" || h.outer & ~scope.effects) continue;
      if (this.grammar.below(2) > 0) continue;
      const body = this.grammar.expression(h.body, under(scope, h.inner), size - 2);
      return this.grammar.using(handle(variable(name), body), h.answer, type, scope, 2);
    }
    const roll = this.grammar.below(10);
    if (roll === 0) return this.shallowLoop(type, scope, size);
    // An answer that is a function lets `k` outlive its clause, as in the handler of state.
    const answer = roll === 1 ? arrow("int", type, scope.effects) : type;
    const h = this.handlerType(answer, scope.effects);
    const installed = this.handler(h, scope, (size * 2) / 5, this.grammar.below(3) === 0);
    const inside = under(scope, h.inner);
    // Most of what can go wrong needs an operation to pass one handler on its way to another.
    const body =
      size >= 10 && this.grammar.below(2) === 0
        ? this.handled(h.body, inside, (size * 2) / 3)
        : this.grammar.expression(h.body, inside, (size * 2) / 3);
    const whole = handle(installed, body);
    return answer === type ? whole : apply(whole, this.grammar.leaf("int", scope));
  }

  handlerType(answer: Type, outer: Effects): HandlerType {
    let inner = outer | this.grammar.pick(OPERATIONS).bit;
    if (this.grammar.below(2) === 0) inner |= this.grammar.pick(OPERATIONS).bit;
    const body =
      typeof answer === "string" && this.grammar.below(4) > 0 ? answer : this.grammar.dataType();
    return { kind: "handler", body, inner, answer, outer };
  }

  handler(type: HandlerType, outside: Scope, size: number, shallow: boolean): Expression {
    const { body, inner, answer, outer } = type;
    const scope = under(outside, outer);
    // It may also take an operation that a handler outside it takes.
    const handled = operationsIn(
      (inner & ~outer) | (inner & this.grammar.pick(OPERATIONS).bit) || inner & -inner,
    );
    const share = Math.ceil(size / handled.length);
    const x = this.grammar.fresh("x");
    const isIdentity = sameType(body, answer) && this.grammar.below(3) === 0;
    const returned = isIdentity
      ? variable(x)
      : this.grammar.merge([x], body, answer, declare(scope, x, body), 2);
    const clauses = handled.map((operation) => {
      const k = arrow(operation.result, shallow ? body : answer, shallow ? inner : outer);
      return this.clause(operation, k, answer, scope, share);
    });
    return handler(shallow, { parameter: x, body: returned }, clauses);
  }

  private clause(
    operation: Operation,
    k: Arrow,
    answer: Type,
    outside: Scope,
    size: number,
  ): Clause {
    const [parameter, continuation] = [this.grammar.fresh("x"), this.grammar.fresh("k")];
    const scope = declare(outside, parameter, operation.parameter);
    const resume = (inside: Scope): Expression => {
      const resumption = apply(
        variable(continuation),
        this.grammar.expression(k.parameter, inside, size >> 2),
      );
      if (!(k.effects & ~inside.effects) && this.grammar.below(8) > 0) return resumption;
      // A shallow `k` needs a handler for what is left in it, and a deep one may be given one.
      const around = {
        kind: "handler",
        body: k.result,
        inner: k.effects | 1,
        answer: k.result,
        outer: inside.effects,
      } as const;
      return handle(
        this.handler(around, inside, size >> 1, size > 1 && this.grammar.below(4) === 0),
        resumption,
      );
    };
    const resumeAll = (count: number, inside: Scope, type: Type): Expression => {
      const names = Array.from({ length: count }, () => this.grammar.fresh("r"));
      const after = names.reduce((s, name) => declare(s, name, k.result), inside);
      const rest = this.grammar.merge(names, k.result, type, after, size >> 1);
      return names.reduceRight((body, name) => letIn(name, resume(inside), body), rest);
    };
    const last = (): Expression =>
      sameType(k.result, answer) ? resume(scope) : resumeAll(1, scope, answer);
    const roll = size <= 1 ? this.grammar.below(8) : this.grammar.below(20);
    let body: Expression;
    if (typeof answer !== "string" && answer.kind === "arrow" && roll > 0) {
      const s = this.grammar.fresh("s");
      const later = declare(under(scope, answer.effects), s, answer.parameter);
      body = fun(s, resumeAll(roll < 16 ? 1 : 2, later, answer.result));
    } else if (roll < 1) body = this.grammar.expression(answer, scope, size);
    else if (roll < 6) body = last();
    else if (roll < 11) body = resumeAll(1, scope, answer);
    else if (roll < 14) body = resumeAll(roll < 13 ? 2 : 3, scope, answer);
    else if (roll < 15) body = letIn("_", resume(scope), last());
    else if (roll < 17)
      body = branch(
        this.grammar.expression("bool", scope, 3),
        last(),
        this.grammar.leaf(answer, scope),
      );
    else if (roll < 18) body = letIn("_", this.grammar.expression("int", scope, size), last());
    else body = this.grammar.expression(answer, declare(scope, continuation, k), size + 2);
    return { operation: operation.name, parameter, continuation, body, at };
  }

  /** A deep handler made of a shallow one that installs itself again. */
  private shallowLoop(type: Type, scope: Scope, size: number): Expression {
    const { name: operation, parameter: given, result, bit } = this.grammar.pick(OPERATIONS);
    const [loop, thunk, x, parameter, continuation] = ["loop", "t", "x", "x", "k"].map((stem) =>
      this.grammar.fresh(stem),
    );
    const reply = this.grammar.expression(result, declare(scope, parameter, given), size >> 2);
    const y = this.grammar.fresh("y");
    const again = apply(variable(loop), fun("_", apply(variable(continuation), variable(y))));
    const clause = { operation, parameter, continuation, body: letIn(y, reply, again), at };
    const once = handler(true, { parameter: x, body: variable(x) }, [clause]);
    const body = this.grammar.expression(type, under(scope, scope.effects | bit), (size * 2) / 3);
    const start = apply(variable(loop), fun("_", body));
    return letRec(loop, thunk, handle(once, apply(variable(thunk), literal(null))), start);
  }
}
