import { parseDeclarations, undeclared } from "./declarations.js";
import { checkDepth, checkNesting } from "./nesting.js";
import { isOperator, OPERATORS, RIGHT_ASSOCIATIVE } from "./primitives.js";
import { ProgramError } from "./program-error.js";
import { applyAll, type Pattern, Scope } from "./scope.js";
import type { Clause, Expression, Literal, Location, Program, ReturnClause } from "./syntax.js";
import { literalOf, Tokens } from "./tokens.js";

/**
 * Reads a program, or throws a `ProgramError` that says where it cannot.
 *
 * @example
 * parse("effect ask : unit -> int  with handler { ask(_; k) -> k 1 } handle ask () + 2");
 */
export function parse(source: string): Program {
  const tokens = new Tokens(source);
  const declarations = parseDeclarations(tokens);
  const operations = declarations.map(({ name }) => name);
  const body = new Parser(tokens, new Scope(operations, tokens.all)).sequence();
  if (tokens.next.kind !== "end") throw tokens.unexpected("an operator or the end of the text");
  checkNesting(body);
  return { declarations, body };
}

const ATOM_OPENERS = new Set(["(", "[", "true", "false", "handler", "shallow"]);

function literal(value: Literal, at: Location): Expression {
  return { kind: "literal", value, at };
}

function levelOf(symbol: string): number {
  if (isOperator(symbol)) return OPERATORS[symbol];
  return symbol === "&&" ? 2 : symbol === "||" ? 1 : 0;
}

class Parser {
  private readonly tokens: Tokens;
  private readonly scope: Scope;
  private depth = 0;

  constructor(tokens: Tokens, scope: Scope) {
    this.tokens = tokens;
    this.scope = scope;
  }

  sequence(): Expression {
    const value = this.infix(1);
    if (!this.tokens.accept(";")) return value;
    checkDepth(++this.depth, this.tokens.next.at);
    const rest = this.sequence();
    this.depth--;
    return { kind: "let", name: "_", value, rest, at: value.at };
  }

  private infix(lowest: number): Expression {
    checkDepth(++this.depth, this.tokens.next.at);
    let left = this.operand();
    while (levelOf(this.tokens.next.text) >= lowest) {
      const { text, at } = this.tokens.take();
      const level = levelOf(text);
      const right = this.infix(level === RIGHT_ASSOCIATIVE ? level : level + 1);
      if (isOperator(text)) left = { kind: "primitive", name: text, operands: [left, right], at };
      else {
        const consequent = text === "&&" ? right : literal(true, at);
        const alternative = text === "&&" ? literal(false, at) : right;
        left = { kind: "if", condition: left, consequent, alternative, at };
      }
    }
    this.depth--;
    return left;
  }

  private operand(): Expression {
    const { tokens } = this;
    const { at } = tokens.next;
    if (tokens.accept("let")) return tokens.accept("rec") ? this.letRec(at) : this.let(at);
    if (tokens.accept("fun")) return this.abstraction([this.pattern()], "->", at);
    if (tokens.accept("if")) {
      const condition = this.sequence();
      tokens.expect("then");
      const consequent = this.sequence();
      tokens.expect("else");
      return { kind: "if", condition, consequent, alternative: this.sequence(), at };
    }
    if (tokens.accept("with")) {
      const handler = this.sequence();
      tokens.expect("handle");
      return { kind: "handle", handler, body: this.sequence(), at };
    }
    if (tokens.accept("-")) {
      const negated = this.infix(Number.POSITIVE_INFINITY);
      return negated.kind === "literal" && typeof negated.value === "number"
        ? literal(0 - negated.value, at)
        : { kind: "primitive", name: "-", operands: [literal(0, at), negated], at };
    }
    const head = tokens.next.kind === "name" ? tokens.take() : this.atom();
    const operands: Expression[] = [];
    while (this.seesAtom()) operands.push(this.atom());
    return "text" in head ? this.scope.call(head, operands) : applyAll(head, operands);
  }

  private seesAtom(): boolean {
    const { kind, text } = this.tokens.next;
    return kind === "symbol" ? ATOM_OPENERS.has(text) : kind !== "end";
  }

  private atom(): Expression {
    const { tokens } = this;
    if (!this.seesAtom()) throw tokens.unexpected("an expression");
    const token = tokens.take();
    const { kind, text, at } = token;
    if (kind === "name") return this.scope.call(token, []);
    if (kind !== "symbol") return literal(literalOf(token), at);
    if (text === "true" || text === "false") return literal(text === "true", at);
    if (text === "shallow") tokens.expect("handler");
    if (text === "shallow" || text === "handler") return this.handler(text === "shallow", at);
    const closer = text === "(" ? ")" : "]";
    const operands: Expression[] = [];
    if (!tokens.sees(closer)) {
      do operands.push(this.sequence());
      while (tokens.accept(","));
    }
    tokens.expect(closer);
    if (text === "[") return { kind: "primitive", name: "list", operands, at };
    if (operands.length === 0) return literal(null, at);
    return operands.reduceRight((second, first) => ({
      kind: "primitive",
      name: "pair",
      operands: [first, second],
      at,
    }));
  }

  private pattern(): Pattern {
    const { tokens } = this;
    const { at } = tokens.next;
    if (tokens.accept("_")) return { kind: "binder", name: "_", at };
    if (!tokens.accept("(")) return { kind: "binder", name: tokens.name("a name").text, at };
    if (tokens.accept(")")) return { kind: "binder", name: "()", at };
    const inner = this.patterns();
    tokens.expect(")");
    return inner;
  }

  /** One pattern, or several with commas, which nest to the right as tuples do. */
  private patterns(): Pattern {
    checkDepth(++this.depth, this.tokens.next.at);
    const first = this.pattern();
    const second = this.tokens.accept(",") ? this.patterns() : undefined;
    this.depth--;
    return second ? { kind: "pair", first, second, at: first.at } : first;
  }

  /** Further parameters, then `separator`, then the body. With no parameters it is just the body. */
  private abstraction(parameters: Pattern[], separator: string, at: Location): Expression {
    const { tokens } = this;
    while (tokens.next.kind === "name" || tokens.sees("(") || tokens.sees("_")) {
      parameters.push(this.pattern());
    }
    tokens.expect(separator);
    return parameters
      .map((pattern) => this.scope.open(pattern))
      .reduceRight<Expression>(
        (body, { name, close }) => ({ kind: "fun", parameter: name, body: close(body), at }),
        this.sequence(),
      );
  }

  private let(at: Location): Expression {
    const pattern = this.patterns();
    const value = this.abstraction([], "=", pattern.at);
    this.tokens.expect("in");
    const { name, close } = this.scope.open(pattern);
    return { kind: "let", name, value, rest: close(this.sequence()), at };
  }

  private letRec(at: Location): Expression {
    const token = this.tokens.name("the function's name");
    const { name, close } = this.scope.open({ kind: "binder", name: token.text, at: token.at });
    const value = this.abstraction([], "=", token.at);
    if (value.kind !== "fun") {
      throw new ProgramError(
        "syntax",
        "`let rec` defines a function: write `fun x -> …`.",
        value.at,
      );
    }
    this.tokens.expect("in");
    const { parameter, body } = value;
    return { kind: "letrec", name, parameter, body, rest: close(this.sequence()), at };
  }

  private handler(shallow: boolean, at: Location): Expression {
    const { tokens } = this;
    const clauses: Clause[] = [];
    const seen = new Set<string>();
    let returns: ReturnClause | undefined;
    tokens.expect("{");
    while (!tokens.sees("}")) {
      const { text, at: start } = tokens.next;
      if (seen.has(text)) {
        throw new ProgramError("syntax", `this handler has two clauses for ${text}.`, start);
      }
      seen.add(text);
      if (tokens.accept("return")) {
        const { name, close } = this.scope.open(this.pattern());
        tokens.expect("->");
        returns = { parameter: name, body: close(this.sequence()) };
      } else clauses.push(this.clause());
      if (!tokens.accept(",")) break;
    }
    if (!tokens.accept("}")) throw tokens.unexpected("`,` or `}`");
    if (!returns) {
      const name = this.scope.operations.has("x") ? this.scope.fresh("x") : "x";
      returns = { parameter: name, body: { kind: "variable", name, at } };
    }
    return { kind: "handler", shallow, returns, clauses, at };
  }

  private clause(): Clause {
    const { tokens } = this;
    const token = tokens.name("`return` or an operation");
    if (!this.scope.operations.has(token.text)) throw undeclared(token);
    tokens.expect("(");
    const ignored: Pattern = { kind: "binder", name: "_", at: token.at };
    const parameter = this.scope.open(tokens.sees(";") ? ignored : this.patterns());
    tokens.expect(";");
    const name = tokens.accept("_") ? "_" : tokens.name("the continuation's name").text;
    const continuation = this.scope.open({ kind: "binder", name, at: token.at });
    tokens.expect(")");
    tokens.expect("->");
    return {
      operation: token.text,
      parameter: parameter.name,
      continuation: continuation.name,
      body: parameter.close(continuation.close(this.sequence())),
      at: token.at,
    };
  }
}
