import { bind, type Environment, lookup } from "../language/environment.js";
import { ProgramError } from "../language/program-error.js";
import type { Location } from "../language/syntax.js";
import type { Value } from "../language/value.js";
import { Kinding } from "./kinding.js";
import { extend, opensTo, type Row, row, sameRow, TOTAL } from "./rows.js";
import { showRow, showType } from "./show-type.js";
import { handlerType, literalType, performType, primitiveType } from "./term-types.js";
import { plug, type Term, type TermOf, type TypedProgram } from "./terms.js";
import {
  arrow,
  constant,
  type FunctionType,
  forall,
  type Kind,
  type Parameter,
  type Signature,
  sameType,
  substitute,
  substitution,
  type Type,
} from "./types.js";
import { termOf } from "./values.js";

/** Γ, in its two halves. */
interface Context {
  readonly terms: Environment<Type>;
  readonly types: Environment<Kind>;
}

const EMPTY: Context = { terms: undefined, types: undefined };

/** The type of a program under its row, by the rules of section 3.2.3. */
export function typeOf({ signature, row, body }: TypedProgram): Type {
  return new Checker(signature).check(body, EMPTY, row);
}

function fail(message: string, at: Location): never {
  throw new ProgramError("type", message, at);
}

function agree(wanted: Type, found: Type, at: Location): void {
  if (!sameType(wanted, found))
    fail(`expected ${showType(wanted)}, but got ${showType(found)}.`, at);
}

function asFunction(type: Type, at: Location): FunctionType {
  return type.kind === "function" ? type : fail(`${showType(type)} is not a function type.`, at);
}

/** The value restriction: these do nothing when they are evaluated, so `Λ` may bind over them. */
function isInert(term: Term): boolean {
  switch (term.kind) {
    case "open":
    case "instantiate":
      return isInert(term.body);
    case "primitive":
      return (term.name === "pair" || term.name === "list") && term.operands.every(isInert);
    default:
      return !["apply", "let", "if", "under", "handle"].includes(term.kind);
  }
}

class Checker {
  private readonly signature: Signature;
  private readonly kinding: Kinding;

  constructor(signature: Signature) {
    this.signature = signature;
    this.kinding = new Kinding(signature);
  }

  check(term: Term, context: Context, effects: Row): Type {
    const { at } = term;
    switch (term.kind) {
      case "literal":
        return literalType(term.value);
      case "variable":
        return lookup(context.terms, term.name);
      case "lambda":
        return this.lambda(term, context);
      case "handler":
        return this.handler(term, context);
      case "perform":
        return this.perform(term, context);
      case "generalize":
        return this.generalize(term, context);
      case "instantiate": {
        const type = this.check(term.body, context, effects);
        if (type.kind !== "forall") fail(`${showType(type)} takes no type argument.`, at);
        this.typeArguments(type.parameters, term.types, context, at);
        return substitute(type.body, substitution(type.parameters, term.types));
      }
      case "apply": {
        const callee = asFunction(this.check(term.callee, context, effects), at);
        agree(effects, callee.row, at);
        agree(callee.parameter, this.check(term.argument, context, effects), term.argument.at);
        return callee.result;
      }
      case "let": {
        const terms = bind(context.terms, term.name, this.check(term.value, context, effects));
        return this.check(term.rest, { terms, types: context.types }, effects);
      }
      case "if": {
        agree(constant("bool"), this.check(term.condition, context, effects), at);
        const type = this.check(term.consequent, context, effects);
        agree(type, this.check(term.alternative, context, effects), term.alternative.at);
        return type;
      }
      case "primitive":
        return this.primitive(term, context, effects);
      case "open": {
        this.adjustment(term, context);
        const type = asFunction(this.check(term.body, context, effects), at);
        agree(term.from, type.row, at);
        return arrow(type.parameter, term.to, type.result);
      }
      case "under":
        this.adjustment(term, context);
        agree(effects, term.to, at);
        return this.check(term.body, context, term.from);
      case "handle": {
        const { handler } = term;
        this.handler(handler, context);
        agree(effects, handler.row, at);
        agree(handler.input, this.check(term.body, context, extend(handler.labels, effects)), at);
        return handler.answer;
      }
      case "closed":
        return this.check(term.body, EMPTY, TOTAL);
      case "data":
        this.data(term.value, term.type, at);
        return term.type;
      case "resumption": {
        const body = plug(term.frames, { kind: "variable", name: "□", at });
        return this.lambda({ ...term, kind: "lambda", parameter: "□", body }, EMPTY);
      }
    }
  }

  private primitive(term: TermOf<"primitive">, context: Context, effects: Row): Type {
    const { at } = term;
    for (const type of term.types) this.kinding.expect(type, "*", context.types, at);
    const { operands, result } = primitiveType(term);
    for (const [index, operand] of term.operands.entries()) {
      agree(operands[index] as Type, this.check(operand, context, effects), operand.at);
    }
    return result;
  }

  private lambda(term: TermOf<"lambda">, { terms, types }: Context): Type {
    const { self, at } = term;
    const declared = self && arrow(term.type, term.row, self.result);
    this.kinding.expect(declared ?? arrow(term.type, term.row, constant("unit")), "*", types, at);
    const outer = self && declared ? bind(terms, self.name, declared) : terms;
    const inner = { terms: bind(outer, term.parameter, term.type), types };
    const result = this.check(term.body, inner, term.row);
    if (self) agree(self.result, result, at);
    return arrow(term.type, term.row, result);
  }

  private generalize({ parameters, body, at }: TermOf<"generalize">, context: Context): Type {
    if (!isInert(body)) fail("only a value can be polymorphic.", at);
    const names = new Set(parameters.map(({ name }) => name));
    for (let entry = context.types; entry; entry = entry.outer) {
      if (names.has(entry.name)) fail(`the type variable ${entry.name} is bound twice.`, at);
    }
    const types = this.kinding.quantify(context.types, parameters, at);
    return forall(parameters, this.check(body, { terms: context.terms, types }, TOTAL));
  }

  private perform(term: TermOf<"perform">, context: Context): Type {
    const { at } = term;
    const { label, parameters } =
      this.signature.get(term.operation) ?? fail(`${term.operation} is not an operation.`, at);
    this.kinding.expect(term.row, "eff", context.types, at);
    if (!term.row.labels.includes(label)) fail(`${showRow(term.row)} lacks ${label}.`, at);
    this.typeArguments(parameters, term.types, context, at);
    return performType(term, this.signature);
  }

  private handler(term: TermOf<"handler">, context: Context): Type {
    const { row: effects, answer, at } = term;
    const type = handlerType(term);
    this.kinding.expect(type, "*", context.types, at);
    const wanted = [...this.signature].filter(([, { label }]) => term.labels.includes(label));
    const distinct = new Set(term.labels).size === term.labels.length;
    if (!distinct || wanted.length !== term.clauses.length) {
      fail(`a handler of ${showRow(row(term.labels))} has one clause for each operation.`, at);
    }
    for (const [name, { parameters, argument, result }] of wanted) {
      const { body } =
        term.clauses.find(({ operation }) => operation === name) ??
        fail(`the handler has no clause for ${name}.`, at);
      const resuming = arrow(arrow(result, effects, answer), effects, answer);
      const clause = forall(parameters, arrow(argument, effects, resuming));
      agree(clause, this.value(body, context), body.at);
    }
    if (!term.returns) agree(term.input, answer, at);
    else agree(arrow(term.input, effects, answer), this.value(term.returns, context), at);
    return type;
  }

  private value(term: Term, context: Context): Type {
    if (!isInert(term)) fail("a clause must be a value.", term.at);
    return this.check(term, context, TOTAL);
  }

  private adjustment({ from, to, at }: TermOf<"open" | "under">, context: Context): void {
    this.kinding.expect(to, "eff", context.types, at);
    if (opensTo(from, to)) return;
    const reason = sameRow(from, to) ? "it is not closed" : `it is not part of ${showRow(to)}`;
    fail(`${showRow(from)} cannot be opened: ${reason}.`, at);
  }

  private typeArguments(
    parameters: readonly Parameter[],
    types: readonly Type[],
    context: Context,
    at: Location,
  ): void {
    if (parameters.length !== types.length) {
      fail(`expected ${parameters.length} type arguments, but got ${types.length}.`, at);
    }
    for (const [index, { kind }] of parameters.entries()) {
      this.kinding.expect(types[index] as Type, kind, context.types, at);
    }
  }

  private data(value: Value, type: Type, at: Location): void {
    if (
      typeof value !== "object" ||
      !value ||
      value.kind === "function" ||
      value.kind === "handler"
    ) {
      agree(type, this.check(termOf(value, type, at), EMPTY, TOTAL), at);
      return;
    }
    if (type.kind !== "application") fail(`data does not have the type ${showType(type)}.`, at);
    const { operator, operand } = type;
    if (value.kind === "pair" && operator.kind === "application") {
      agree(constant("pair"), operator.operator, at);
      this.data(value.first, operator.operand, at);
      this.data(value.second, operand, at);
      return;
    }
    agree(constant(value.kind === "pair" ? "pair" : "list"), operator, at);
    for (let rest = value; rest.kind === "cons"; rest = rest.tail)
      this.data(rest.head, operand, at);
  }
}
