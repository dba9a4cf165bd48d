import type { Budget } from "../language/primitives.js";
import type { Binder } from "../language/syntax.js";
import type { Value } from "../language/value.js";
import type { Computation, ValueTerm } from "./terms.js";

/** Copying this many nodes is charged as one step, so that the step limit bounds a run's time. */
const NODES_PER_STEP = 8;

/** `c[value/name]`. The value is closed, so no binder can capture anything in it. */
export function substitute(
  c: Computation,
  name: Binder,
  value: Value,
  budget: Budget,
): Computation {
  if (name === "_" || name === "()") return c;
  const substitution = new Substitution(name, value);
  const result = substitution.inComputation(c);
  budget.spend(Math.floor(substitution.visited / NODES_PER_STEP), c.at);
  return result;
}

class Substitution {
  visited = 0;
  private readonly name: string;
  private readonly value: Value;

  constructor(name: string, value: Value) {
    this.name = name;
    this.value = value;
  }

  inComputation(c: Computation): Computation {
    const { at } = c;
    switch (c.kind) {
      case "return":
        return { kind: "return", value: this.inValue(c.value), at };
      case "operation": {
        const { operation, name } = c;
        const argument = this.inValue(c.argument);
        return { kind: "operation", operation, argument, name, rest: this.under(name, c.rest), at };
      }
      case "do": {
        const first = this.inComputation(c.first);
        return { kind: "do", name: c.name, first, rest: this.under(c.name, c.rest), at };
      }
      case "if":
        return {
          kind: "if",
          condition: this.inValue(c.condition),
          consequent: this.inComputation(c.consequent),
          alternative: this.inComputation(c.alternative),
          at,
        };
      case "apply": {
        const callee = this.inValue(c.callee);
        return { kind: "apply", callee, argument: this.inValue(c.argument), at };
      }
      case "primitive": {
        const operands = c.operands.map((operand) => this.inValue(operand));
        return { kind: "primitive", name: c.name, operands, at };
      }
      case "with": {
        const handler = this.inValue(c.handler);
        return { kind: "with", handler, body: this.inComputation(c.body), at };
      }
      case "within":
        return { kind: "within", frames: c.frames, body: this.inComputation(c.body), at };
    }
  }

  private inValue(v: ValueTerm): ValueTerm {
    const { at } = v;
    this.visited++;
    switch (v.kind) {
      case "constant":
        return v;
      case "variable":
        return v.name === this.name ? { kind: "constant", value: this.value, at } : v;
      case "fun": {
        const { self, parameter } = v;
        if (self === this.name) return v;
        return { kind: "fun", self, parameter, body: this.under(parameter, v.body), at };
      }
      case "handler": {
        const { parameter, body } = v.returns;
        const returns = { parameter, body: this.under(parameter, body) };
        const clauses = v.clauses.map((clause) =>
          clause.continuation === this.name
            ? clause
            : { ...clause, body: this.under(clause.parameter, clause.body) },
        );
        return { kind: "handler", shallow: v.shallow, returns, clauses, at };
      }
    }
  }

  private under(binder: Binder, c: Computation): Computation {
    this.visited++;
    return binder === this.name ? c : this.inComputation(c);
  }
}
