import { bind, type Environment, lookup } from "../language/environment.js";
import { join, type Requirement, type Row } from "./rows.js";
import { handlerType, literalType, performType, primitiveType } from "./term-types.js";
import { adjust, onTerms, rewrite, type Term, type TypedProgram } from "./terms.js";
import {
  arrow,
  type FunctionType,
  forall,
  type Signature,
  substitute,
  substitution,
  type Type,
} from "./types.js";

/** `able` in the position of a callee, where an `open` can be taken off. */
type Flag = "able" | "disable";

interface Floated {
  readonly term: Term;
  readonly type: Type;
  /** The term has its type under this row, or under every row if there is none (proposition 3). */
  readonly needs: Requirement;
}

/** Open floating (section 4.3), of a well-typed program that has not begun to run. */
export function floatOpens({ signature, row, body }: TypedProgram): TypedProgram {
  return { signature, row, body: within(row, float(body, "disable", undefined, signature)) };
}

function within(row: Requirement, { term, needs }: Floated): Term {
  return row ? adjust("under", needs, row, term) : term;
}

function float(term: Term, flag: Flag, env: Environment<Type>, signature: Signature): Floated {
  switch (term.kind) {
    case "literal":
      return { term, type: literalType(term.value), needs: undefined };
    case "variable":
      return { term, type: lookup(env, term.name), needs: undefined };
    case "perform":
      return { term, type: performType(term, signature), needs: undefined };
    case "lambda": {
      const { self, row } = term;
      const outer = self ? bind(env, self.name, arrow(term.type, row, self.result)) : env;
      const body = float(term.body, "disable", bind(outer, term.parameter, term.type), signature);
      const type = arrow(term.type, row, body.type);
      return { term: { ...term, body: within(row, body) }, type, needs: undefined };
    }
    case "handler": {
      const clauses = onTerms((clause) => float(clause, "disable", env, signature).term);
      return { term: rewrite(term, clauses), type: handlerType(term), needs: undefined };
    }
    case "generalize": {
      const body = float(term.body, "disable", env, signature);
      const type = forall(term.parameters, body.type);
      return { term: { ...term, body: body.term }, type, needs: undefined };
    }
    case "instantiate": {
      const { term: body, type, needs } = float(term.body, "disable", env, signature);
      const scheme = type as Extract<Type, { kind: "forall" }>;
      const instance = substitute(scheme.body, substitution(scheme.parameters, term.types));
      return { term: { ...term, body }, type: instance, needs };
    }
    case "open": {
      const body = float(term.body, flag, env, signature);
      if (flag === "able") return body;
      const type = { ...(body.type as FunctionType), row: term.to };
      return { term: { ...term, body: body.term }, type, needs: body.needs };
    }
    case "under":
      return float(term.body, flag, env, signature);
    case "apply": {
      const callee = float(term.callee, "able", env, signature);
      const argument = float(term.argument, "disable", env, signature);
      const { row, result } = callee.type as FunctionType;
      const needs = join(row, join(callee.needs, argument.needs)) as Row;
      const opened = within(needs, { ...callee, term: adjust("open", row, needs, callee.term) });
      const call = { ...term, callee: opened, argument: within(needs, argument) };
      return { term: call, type: result, needs };
    }
    case "let": {
      const value = float(term.value, "disable", env, signature);
      const rest = float(term.rest, flag, bind(env, term.name, value.type), signature);
      const needs = join(value.needs, rest.needs);
      const floated = { ...term, value: within(needs, value), rest: within(needs, rest) };
      return { term: floated, type: rest.type, needs };
    }
    case "if": {
      // Both branches must keep one type, so neither may lose an `open`.
      const test = float(term.condition, "disable", env, signature);
      const yes = float(term.consequent, "disable", env, signature);
      const no = float(term.alternative, "disable", env, signature);
      const needs = join(test.needs, join(yes.needs, no.needs));
      const branches = { consequent: within(needs, yes), alternative: within(needs, no) };
      return {
        term: { ...term, condition: within(needs, test), ...branches },
        type: yes.type,
        needs,
      };
    }
    case "primitive": {
      const parts = term.operands.map((operand) => float(operand, "disable", env, signature));
      const needs = parts.reduce<Requirement>((all, part) => join(all, part.needs), undefined);
      const operands = parts.map((part) => within(needs, part));
      return { term: { ...term, operands }, type: primitiveType(term).result, needs };
    }
    default:
      throw new TypeError(`Open floating is not defined on ${term.kind}, which arises in a run.`);
  }
}
