// From λeff to λac: Figs. 3.9 and 7.1.
import type { Binder, Expression, ExpressionOf } from "../language/syntax.js";
import {
  apply,
  type Case,
  coroutine,
  type Definition,
  lambda,
  letRec,
  match,
  type Term,
  tagged,
} from "./ac-terms.js";
import { PRELUDE, type Prelude } from "./prelude.js";

/** The map η. No name that the translation puts around a source term ends in a prime. */
function rename(name: Binder): Binder {
  return name === "_" || name === "()" ? "_" : `${name}'`;
}

export function toCoroutines(root: Expression, prelude: Prelude = PRELUDE): Term {
  const needed = new Set<Definition>();

  function handler({ shallow, returns, clauses }: ExpressionOf<"handler">): Term {
    for (const definition of shallow ? prelude.shallow : prelude.deep) needed.add(definition);
    const owned: Case[] = [];
    const dispatch: Case[] = [];
    for (const { operation, parameter, continuation, body } of clauses) {
      const pattern = { effect: operation };
      owned.push({ pattern, body: { kind: "literal", value: true } });
      dispatch.push({
        pattern,
        body: lambda([parameter, continuation].map(rename), translate(body)),
      });
    }
    owned.push({ pattern: "_", body: { kind: "literal", value: false } });
    const handles = lambda(["eff"], match("eff", owned));
    const vh = lambda([rename(returns.parameter)], translate(returns.body));
    const effh = lambda(["eff"], match("eff", dispatch));
    const body = apply(shallow ? "handler†" : "handler", handles, vh, effh, "th");
    return { kind: "lambda", parameters: ["th"], body, wasHandler: true };
  }

  function translate(e: Expression): Term {
    const { at } = e;
    switch (e.kind) {
      case "literal":
        return e;
      case "variable":
        return { kind: "variable", name: rename(e.name), at };
      case "fun":
        return lambda([rename(e.parameter)], translate(e.body));
      case "apply":
        return {
          kind: "apply",
          callee: translate(e.callee),
          operands: [translate(e.argument)],
          at,
        };
      case "primitive": {
        const operands = e.operands.map(translate);
        return { kind: "strict", action: { kind: "primitive", name: e.name }, operands, at };
      }
      case "let": {
        const value = translate(e.value);
        return { kind: "let", name: rename(e.name), value, rest: translate(e.rest), at };
      }
      case "letrec": {
        const fun = lambda([rename(e.parameter)], translate(e.body));
        return letRec([{ name: rename(e.name), lambda: fun }], translate(e.rest));
      }
      case "if":
        return {
          kind: "if",
          condition: translate(e.condition),
          consequent: translate(e.consequent),
          alternative: translate(e.alternative),
          at: e.condition.at,
        };
      case "perform": {
        const request = tagged("Eff", { kind: "effect", name: e.operation }, translate(e.argument));
        return coroutine("yield", { ...request, at });
      }
      case "handler":
        return handler(e);
      case "handle": {
        const callee = translate(e.handler);
        return { kind: "apply", callee, operands: [lambda(["_"], translate(e.body))], at };
      }
    }
  }

  const body = translate(root);
  return needed.size > 0 ? letRec([...needed], body) : body;
}
