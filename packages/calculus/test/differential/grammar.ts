// Writes an expression of a given type and effects, by choosing a typing rule and filling its
// premises. Every binder has a name of its own, and every recursion ends.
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
  perform,
  primitive,
  variable,
} from "./build.js";
import {
  type Arrow,
  arrow,
  type Effects,
  EVERY_OPERATION,
  type HandlerType,
  OPERATIONS,
  type Operation,
  operationsIn,
  sameType,
  type Type,
} from "./signature.js";

export interface Scope {
  /** Newest first. */
  readonly variables: readonly { readonly name: string; readonly type: Type }[];
  readonly effects: Effects;
}

export function declare(scope: Scope, name: string, type: Type): Scope {
  return { variables: [{ name, type }, ...scope.variables], effects: scope.effects };
}

function under(scope: Scope, effects: Effects): Scope {
  return { variables: scope.variables, effects };
}

const DATA: readonly Type[] = [
  "int",
  "int",
  "int",
  "int",
  "int",
  "bool",
  "string",
  "list",
  "pair",
  "unit",
];

export class Grammar {
  /** A random integer from 0 up to, but not including, `bound`. */
  readonly below: (bound: number) => number;
  private names = 0;

  constructor(below: (bound: number) => number) {
    this.below = below;
  }

  pick<T>(options: readonly T[]): T {
    return options[this.below(options.length)];
  }

  fresh(stem: string): string {
    return `${stem}${++this.names}`;
  }

  dataType(): Type {
    return this.pick(DATA);
  }

  expression(type: Type, scope: Scope, size: number): Expression {
    if (size <= 1) return this.leaf(type, scope);
    const half = size >> 1;
    const roll = this.below(100);
    if (roll < (scope.effects === 0 ? 60 : 22) && size >= 7) return this.handled(type, scope, size);
    if (roll < 45 && scope.effects !== 0) {
      const operation = this.pick(operationsIn(scope.effects));
      const call = perform(operation.name, this.expression(operation.parameter, scope, size >> 2));
      return this.using(call, operation.result, type, scope, size - (size >> 2) - 1);
    }
    if (roll < 58) return this.call(type, scope, size) ?? this.introduce(type, scope, size);
    if (roll < 80) return this.introduce(type, scope, size);
    if (roll < 86) {
      const [yes, no] = [this.expression(type, scope, half), this.expression(type, scope, half)];
      return branch(this.expression("bool", scope, size >> 2), yes, no);
    }
    if (roll < 89 && size >= 6) return this.loop(type, scope, size);
    const bound = this.boundType(type, scope);
    return this.using(this.expression(bound, scope, half), bound, type, scope, half);
  }

  /** A literal, `fun` or `handler` of the type; for a list or pair, one built of those. */
  value(type: Type, scope: Scope, size: number): Expression {
    if (typeof type !== "string") return this.introduce(type, scope, size);
    if (type === "int") return literal(this.below(12) - 2);
    if (type === "bool") return literal(this.below(2) === 0);
    if (type === "string") return literal(this.pick(["", "p", "q", "r"]));
    if (type === "unit") return literal(null);
    const item = this.value("int", scope, 0);
    return type === "list"
      ? primitive("list", item)
      : primitive("pair", item, this.value("bool", scope, 0));
  }

  /** `with h handle e`, where the handler takes any operations, and may be shallow. */
  handled(type: Type, scope: Scope, size: number): Expression {
    for (const { name, type: h } of scope.variables) {
      if (typeof h === "string" || h.kind !== "handler" || h.outer & ~scope.effects) continue;
      if (this.below(2) > 0) continue;
      const body = this.expression(h.body, under(scope, h.inner), size - 2);
      return this.using(handle(variable(name), body), h.answer, type, scope, 2);
    }
    const roll = this.below(10);
    if (roll === 0) return this.shallowLoop(type, scope, size);
    // An answer that is a function lets `k` outlive its clause, as in the handler of state.
    const answer = roll === 1 ? arrow("int", type, scope.effects) : type;
    const h = this.handlerType(answer, scope.effects);
    const installed = this.handler(h, scope, (size * 2) / 5, this.below(3) === 0);
    const inside = under(scope, h.inner);
    // Most of what can go wrong needs an operation to pass one handler on its way to another.
    const body =
      size >= 10 && this.below(2) === 0
        ? this.handled(h.body, inside, (size * 2) / 3)
        : this.expression(h.body, inside, (size * 2) / 3);
    const whole = handle(installed, body);
    return answer === type ? whole : apply(whole, this.leaf("int", scope));
  }

  handlerType(answer: Type, outer: Effects): HandlerType {
    let inner = outer | this.pick(OPERATIONS).bit;
    if (this.below(2) === 0) inner |= this.pick(OPERATIONS).bit;
    const body = typeof answer === "string" && this.below(4) > 0 ? answer : this.dataType();
    return { kind: "handler", body, inner, answer, outer };
  }

  handler(type: HandlerType, outside: Scope, size: number, shallow: boolean): Expression {
    const { body, inner, answer, outer } = type;
    const scope = under(outside, outer);
    // It may also take an operation that a handler outside it takes.
    const handled = operationsIn(
      (inner & ~outer) | (inner & this.pick(OPERATIONS).bit) || inner & -inner,
    );
    const share = Math.ceil(size / handled.length);
    const x = this.fresh("x");
    const isIdentity = sameType(body, answer) && this.below(3) === 0;
    const returned = isIdentity
      ? variable(x)
      : this.merge([x], body, answer, declare(scope, x, body), 2);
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
    const [parameter, continuation] = [this.fresh("x"), this.fresh("k")];
    const scope = declare(outside, parameter, operation.parameter);
    const resume = (inside: Scope): Expression => {
      const resumption = apply(
        variable(continuation),
        this.expression(k.parameter, inside, size >> 2),
      );
      if (!(k.effects & ~inside.effects) && this.below(8) > 0) return resumption;
      // A shallow `k` needs a handler for what is left in it, and a deep one may be given one.
      const around = {
        kind: "handler",
        body: k.result,
        inner: k.effects | 1,
        answer: k.result,
        outer: inside.effects,
      } as const;
      return handle(
        this.handler(around, inside, size >> 1, size > 1 && this.below(4) === 0),
        resumption,
      );
    };
    const resumeAll = (count: number, inside: Scope, type: Type): Expression => {
      const names = Array.from({ length: count }, () => this.fresh("r"));
      const after = names.reduce((s, name) => declare(s, name, k.result), inside);
      const rest = this.merge(names, k.result, type, after, size >> 1);
      return names.reduceRight((body, name) => letIn(name, resume(inside), body), rest);
    };
    const last = (): Expression =>
      sameType(k.result, answer) ? resume(scope) : resumeAll(1, scope, answer);
    const roll = size <= 1 ? this.below(8) : this.below(20);
    let body: Expression;
    if (typeof answer !== "string" && answer.kind === "arrow" && roll > 0) {
      const s = this.fresh("s");
      const later = declare(under(scope, answer.effects), s, answer.parameter);
      body = fun(s, resumeAll(roll < 16 ? 1 : 2, later, answer.result));
    } else if (roll < 1) body = this.expression(answer, scope, size);
    else if (roll < 6) body = last();
    else if (roll < 11) body = resumeAll(1, scope, answer);
    else if (roll < 14) body = resumeAll(roll < 13 ? 2 : 3, scope, answer);
    else if (roll < 15) body = letIn("_", resume(scope), last());
    else if (roll < 17)
      body = branch(this.expression("bool", scope, 3), last(), this.leaf(answer, scope));
    else if (roll < 18) body = letIn("_", this.expression("int", scope, size), last());
    else body = this.expression(answer, declare(scope, continuation, k), size + 2);
    return { operation: operation.name, parameter, continuation, body, at };
  }

  /** A deep handler made of a shallow one that installs itself again. */
  private shallowLoop(type: Type, scope: Scope, size: number): Expression {
    const { name: operation, parameter: given, result, bit } = this.pick(OPERATIONS);
    const [loop, thunk, x, parameter, continuation] = ["loop", "t", "x", "x", "k"].map((stem) =>
      this.fresh(stem),
    );
    const reply = this.expression(result, declare(scope, parameter, given), size >> 2);
    const y = this.fresh("y");
    const again = apply(variable(loop), fun("_", apply(variable(continuation), variable(y))));
    const clause = { operation, parameter, continuation, body: letIn(y, reply, again), at };
    const once = handler(true, { parameter: x, body: variable(x) }, [clause]);
    const body = this.expression(type, under(scope, scope.effects | bit), (size * 2) / 3);
    const start = apply(variable(loop), fun("_", body));
    return letRec(loop, thunk, handle(once, apply(variable(thunk), literal(null))), start);
  }

  private loop(type: Type, outside: Scope, size: number): Expression {
    const [f, n, r] = [this.fresh("f"), this.fresh("n"), this.fresh("r")];
    const scope = declare(outside, n, "int");
    const recur = apply(variable(f), primitive("-", variable(n), literal(1)));
    const more =
      this.below(2) === 0
        ? letIn("_", this.expression("int", scope, size >> 1), recur)
        : letIn(r, recur, this.merge([r], type, type, declare(scope, r, type), size >> 1));
    const body = branch(primitive("<=", variable(n), literal(0)), this.leaf(type, scope), more);
    return letRec(f, n, body, apply(variable(f), literal(1 + this.below(3))));
  }

  private boundType(wanted: Type, { effects }: Scope): Type {
    const roll = this.below(6);
    if (roll < 2)
      return arrow(
        "int",
        this.dataType(),
        roll === 0 ? effects : effects & this.below(EVERY_OPERATION),
      );
    return roll === 2 && typeof wanted === "string"
      ? this.handlerType(wanted, effects)
      : this.dataType();
  }

  /** `let x = value in …`, going on in a way that depends on `x` where it can. */
  private using(
    value: Expression,
    has: Type,
    wanted: Type,
    scope: Scope,
    size: number,
  ): Expression {
    if (size <= 2 && sameType(has, wanted)) return value;
    if (has === "int" && wanted === "int" && this.below(2) === 0) {
      return primitive(this.pick(["+", "-"] as const), value, this.expression("int", scope, size));
    }
    const x = this.fresh("v");
    return letIn(x, value, this.merge([x], has, wanted, declare(scope, x, has), size));
  }

  /** An expression in which a wrong value of any of `names` is likely to show. */
  private merge(
    names: readonly string[],
    has: Type,
    wanted: Type,
    scope: Scope,
    size: number,
  ): Expression {
    if (typeof has !== "string" && has.kind === "arrow" && !(has.effects & ~scope.effects)) {
      const calls = names.map((name) => apply(variable(name), this.leaf(has.parameter, scope)));
      const results = names.map(() => this.fresh("r"));
      const after = results.reduce((s, name) => declare(s, name, has.result), scope);
      const rest = this.merge(results, has.result, wanted, after, size);
      return results.reduceRight((body, name, i) => letIn(name, calls[i], body), rest);
    }
    const rest = this.expression(wanted, scope, size);
    if (typeof has !== "string" || has === "unit") return rest;
    return names.reduceRight((tail, name) => {
      const x = variable(name);
      if (wanted === "string")
        return primitive("^", has === "string" ? x : primitive("show", x), tail);
      if (wanted === "list" && has === "list") return primitive("@", x, tail);
      if (has === "string") return tail;
      const number =
        has === "bool"
          ? branch(x, literal(1), literal(2))
          : has === "int"
            ? x
            : primitive(has === "list" ? "length" : "fst", x);
      if (wanted === "list") return primitive("::", number, tail);
      return wanted === "int" ? primitive("-", primitive("*", number, literal(2)), tail) : tail;
    }, rest);
  }

  private call(wanted: Type, scope: Scope, size: number): Expression | undefined {
    for (const { name, type } of scope.variables) {
      if (typeof type === "string" || type.kind !== "arrow" || type.effects & ~scope.effects)
        continue;
      const called = apply(variable(name), this.expression(type.parameter, scope, size >> 2));
      return this.using(called, type.result, wanted, scope, size >> 1);
    }
    return undefined;
  }

  private introduce(type: Type, scope: Scope, size: number): Expression {
    if (typeof type !== "string") {
      if (type.kind === "handler")
        return this.handler(type, scope, size, size > 1 && this.below(3) === 0);
      const x = this.fresh("x");
      const inside = declare(under(scope, type.effects), x, type.parameter);
      return fun(x, this.expression(type.result, inside, size - 1));
    }
    const part = (of: Type): Expression => this.expression(of, scope, size >> 1);
    switch (type) {
      case "int":
        return primitive(
          this.pick(["+", "-", "+", "-", "*", "max"] as const),
          part("int"),
          part("int"),
        );
      case "bool":
        if (this.below(5) === 0) return primitive("snd", part("pair"));
        return primitive(this.pick(["<", "=", ">="] as const), part("int"), part("int"));
      case "string":
        return primitive("^", part("string"), part("string"));
      case "list":
        return this.below(2) === 0
          ? primitive("list", part("int"), part("int"))
          : primitive("@", part("list"), part("list"));
      case "pair":
        return primitive("pair", part("int"), part("bool"));
      case "unit":
        return letIn("_", part("int"), part("unit"));
    }
  }

  private leaf(type: Type, scope: Scope): Expression {
    if (this.below(3) === 0) {
      const operation = operationsIn(scope.effects).find(({ result }) => result === type);
      if (operation)
        return perform(operation.name, this.leaf(operation.parameter, under(scope, 0)));
    }
    for (const { name, type: has } of scope.variables) {
      if (sameType(has, type) && this.below(3) > 0) return variable(name);
    }
    return this.value(type, scope, 1);
  }
}
