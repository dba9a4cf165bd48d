import { bind, type Environment, lookup } from "../language/environment.js";
import type { Translation } from "../language/machine.js";
import type { Binder, Expression, ExpressionOf, Location, Program } from "../language/syntax.js";
import { type Composition, type Constraint, Solver } from "./constraints.js";
import { literalName, primitiveSignature } from "./primitive-signature.js";
import { clashError, typePrinter } from "./show-type.js";
import {
  type Context,
  clause,
  continuation,
  delimiter,
  EMPTY_META,
  EMPTY_TRAIL,
  flat,
  handler,
  NO_RETURN,
  named,
  procedure,
  type Type,
  Unifier,
  unknown,
  unknownContext,
} from "./type-terms.js";

const SHOWN_PARTS = 400;

/** In `e : τ ⟨μα, σα⟩ α ⟨μβ, σβ⟩ β`, the context β is given, and `after` is the context α. */
interface Judgement {
  readonly type: Type;
  readonly after: Context;
}

type Env = Environment<Type>;

export interface TrailTyping {
  /** The whole judgement, in the paper's notation. */
  readonly judgement: string;
  /** The type of the program's result, which is the last answer type and not the first type. */
  readonly answer: string;
}

/** Infers a typing by Fig. 7 for a program that starts with no trail and no handler. */
export function inferTrailType({ body }: Program, rule: Composition = "derived"): TrailTyping {
  const inference = new Inference();
  const start = { trail: named(EMPTY_TRAIL), meta: named(EMPTY_META), answer: unknown() };
  const { type, after } = inference.infer(body, undefined, start);
  inference.constraints.push({ kind: "initial", value: type, context: after, at: body.at });
  new Solver(inference.types, rule).solve(inference.constraints);
  const show = typePrinter(SHOWN_PARTS);
  const judgement = show(named("judgement", type, ...flat(after), ...flat(start)));
  return { judgement, answer: show(start.answer) };
}

export const trailTypes: Translation = {
  name: "trail-types",
  description: "The type with trails and answer types: Fujii and Asai, Figs. 6 to 8",
  translate: (program) => inferTrailType(program).judgement,
};

class Inference {
  readonly types = new Unifier();
  readonly constraints: Constraint[] = [];

  private unify(left: Type, right: Type, at: Location): void {
    const clash = this.types.unify(left, right, at);
    if (clash) throw clashError(clash, at);
  }

  private agree(a: Judgement, b: Judgement, at: Location): void {
    this.unify(continuation(a.type, a.after), continuation(b.type, b.after), at);
  }

  private bind(env: Env, name: Binder, type: Type, at: Location): Env {
    if (name === "()") this.unify(named("unit"), type, at);
    return bind(env, name, type);
  }

  infer(e: Expression, env: Env, before: Context): Judgement {
    const { at } = e;
    switch (e.kind) {
      case "literal":
        return { type: named(literalName(e.value)), after: before };
      case "variable":
        return { type: lookup(env, e.name), after: before };
      case "fun":
        return { type: this.procedure(e, env, at), after: before };
      case "handler":
        return { type: this.handler(e, env), after: before };
      case "apply": {
        const callee = this.infer(e.callee, env, before);
        const argument = this.infer(e.argument, env, callee.after);
        const [type, after] = [unknown(), unknownContext()];
        this.unify(callee.type, procedure(argument.type, type, after, argument.after), at);
        return { type, after };
      }
      case "let": {
        const value = this.infer(e.value, env, before);
        return this.infer(e.rest, this.bind(env, e.name, value.type, at), value.after);
      }
      case "letrec": {
        const self = unknown();
        const inner = bind(env, e.name, self);
        this.unify(self, this.procedure(e, inner, at), at);
        return this.infer(e.rest, inner, before);
      }
      case "if": {
        const test = this.infer(e.condition, env, before);
        this.unify(named("bool"), test.type, e.condition.at);
        const consequent = this.infer(e.consequent, env, test.after);
        this.agree(consequent, this.infer(e.alternative, env, test.after), e.alternative.at);
        return consequent;
      }
      case "primitive": {
        const { operands, result } = primitiveSignature(e.name, e.operands.length, unknown, named);
        let after = before;
        for (const [index, operand] of e.operands.entries()) {
          const judgement = this.infer(operand, env, after);
          this.unify(operands[index] as Type, judgement.type, operand.at);
          after = judgement.after;
        }
        return { type: result, after };
      }
      case "perform": {
        const { type: argument, after: called } = this.infer(e.argument, env, before);
        const [result, after] = [unknown(), unknownContext()];
        const { operation } = e;
        this.constraints.push({
          kind: "call",
          operation,
          argument,
          result,
          after,
          before: called,
          at,
        });
        return { type: result, after };
      }
      case "handle":
        return this.handle(e, env, before);
    }
  }

  private procedure(
    { parameter, body }: { readonly parameter: Binder; readonly body: Expression },
    env: Env,
    at: Location,
  ): Type {
    const [from, before] = [unknown(), unknownContext()];
    const { type, after } = this.infer(body, this.bind(env, parameter, from, at), before);
    return procedure(from, type, after, before);
  }

  private handler({ shallow, returns, clauses, at }: ExpressionOf<"handler">, env: Env): Type {
    const sorted = clauses.toSorted((a, b) => (a.operation < b.operation ? -1 : 1));
    const types = sorted.map((one) => {
      const [argument, k, before] = [unknown(), unknown(), unknownContext()];
      const inner = bind(this.bind(env, one.parameter, argument, one.at), one.continuation, k);
      const { type, after } = this.infer(one.body, inner, before);
      return clause(argument, k, type, after, before);
    });
    const isIdentity = returns.body.kind === "variable" && returns.body.name === returns.parameter;
    const finish = isIdentity ? named(NO_RETURN) : this.procedure(returns, env, at);
    return handler(
      { shallow, operations: sorted.map(({ operation }) => operation) },
      finish,
      types,
    );
  }

  private handle(e: ExpressionOf<"handle">, env: Env, before: Context): Judgement {
    const { at } = e;
    const { type: h, after: outside } = this.infer(e.handler, env, before);
    const [type, after] = [unknown(), unknownContext()];
    const meta = delimiter(continuation(type, after), outside.trail, h, outside.meta);
    const body = this.infer(e.body, env, {
      trail: named(EMPTY_TRAIL),
      meta,
      answer: outside.answer,
    });
    this.constraints.push({ kind: "handler", type: h, at });
    this.constraints.push({ kind: "initial", value: body.type, context: body.after, at });
    return { type, after };
  }
}
