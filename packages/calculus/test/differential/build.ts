// Syntax trees built directly, since a million programs cannot afford to be printed and parsed.
import type { PrimitiveName } from "../../src/language/primitives.js";
import type {
  Binder,
  Clause,
  Expression,
  Literal,
  ReturnClause,
} from "../../src/language/syntax.js";

export const at = { line: 1, column: 1 };

export function literal(value: Literal): Expression {
  return { kind: "literal", value, at };
}

export function variable(name: string): Expression {
  return { kind: "variable", name, at };
}

export function fun(parameter: Binder, body: Expression): Expression {
  return { kind: "fun", parameter, body, at };
}

export function apply(callee: Expression, argument: Expression): Expression {
  return { kind: "apply", callee, argument, at };
}

export function primitive(name: PrimitiveName, ...operands: Expression[]): Expression {
  return { kind: "primitive", name, operands, at };
}

export function letIn(name: Binder, value: Expression, rest: Expression): Expression {
  return { kind: "let", name, value, rest, at };
}

export function letRec(
  name: string,
  parameter: Binder,
  body: Expression,
  rest: Expression,
): Expression {
  return { kind: "letrec", name, parameter, body, rest, at };
}

export function branch(
  condition: Expression,
  consequent: Expression,
  alternative: Expression,
): Expression {
  return { kind: "if", condition, consequent, alternative, at };
}

export function perform(operation: string, argument: Expression): Expression {
  return { kind: "perform", operation, argument, at };
}

export function handler(
  shallow: boolean,
  returns: ReturnClause,
  clauses: readonly Clause[],
): Expression {
  return { kind: "handler", shallow, returns, clauses, at };
}

export function handle(installed: Expression, body: Expression): Expression {
  return { kind: "handle", handler: installed, body, at };
}

/** `e` with `change` applied to each part, in the order of `children`. */
export function mapChildren(e: Expression, change: (child: Expression) => Expression): Expression {
  switch (e.kind) {
    case "literal":
    case "variable":
      return e;
    case "fun":
      return fun(e.parameter, change(e.body));
    case "apply":
      return apply(change(e.callee), change(e.argument));
    case "primitive":
      return primitive(e.name, ...e.operands.map((operand) => change(operand)));
    case "let":
      return letIn(e.name, change(e.value), change(e.rest));
    case "letrec":
      return letRec(e.name, e.parameter, change(e.body), change(e.rest));
    case "if":
      return branch(change(e.condition), change(e.consequent), change(e.alternative));
    case "perform":
      return perform(e.operation, change(e.argument));
    case "handler":
      return handler(
        e.shallow,
        { ...e.returns, body: change(e.returns.body) },
        e.clauses.map((clause) => ({ ...clause, body: change(clause.body) })),
      );
    case "handle":
      return handle(change(e.handler), change(e.body));
  }
}
