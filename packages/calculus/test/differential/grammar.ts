// Writes an expression of a given type and effects, by choosing a typing rule and filling its
// premises. Every binder has a name of its own, and every recursion ends.
import type { Expression } from "../../src/language/syntax.js";
import {
  apply,
  branch,
  fun,
  letIn,
  letRec,
  literal,
  perform,
  primitive,
  variable,
} from "./build.js";
import { HandlerGrammar } from "./handler-grammar.js";
import {
  arrow,
  declare,
  EVERY_OPERATION,
  operationsIn,
  type Scope,
  sameType,
  type Type,
  under,
} from "./signature.js";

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
  readonly handlers: HandlerGrammar = new HandlerGrammar(this);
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
    if (roll < (scope.effects === 0 ? 60 : 22) && size >= 7)
      return this.handlers.handled(type, scope, size);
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
      ? this.handlers.handlerType(wanted, effects)
      : this.dataType();
  }

  /** `let x = value in …`, going on in a way that depends on `x` where it can. */
  using(value: Expression, has: Type, wanted: Type, scope: Scope, size: number): Expression {
    if (size <= 2 && sameType(has, wanted)) return value;
    if (has === "int" && wanted === "int" && this.below(2) === 0) {
      return primitive(this.pick(["+", "-"] as const), value, this.expression("int", scope, size));
    }
    const x = this.fresh("v");
    return letIn(x, value, this.merge([x], has, wanted, declare(scope, x, has), size));
  }

  /** An expression in which a wrong value of any of `names` is likely to show. */
  merge(names: readonly string[], has: Type, wanted: Type, scope: Scope, size: number): Expression {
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
        return this.handlers.handler(type, scope, size, size > 1 && this.below(3) === 0);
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

  leaf(type: Type, scope: Scope): Expression {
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
