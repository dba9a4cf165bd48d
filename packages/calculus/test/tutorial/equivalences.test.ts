// Fig. 7. Here `let y = op v in c` is the call `op(v; y. c)`, and any other `let` is `do`.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Meter } from "../../src/language/machine.js";
import { printExpression } from "../../src/language/print.js";
import { ProgramError } from "../../src/language/program-error.js";
import type { Expression, ExpressionOf } from "../../src/language/syntax.js";
import { showValue, type Value } from "../../src/language/value.js";
import { lower } from "../../src/tutorial/lower.js";
import { evaluate, start, step } from "../../src/tutorial/step.js";
import { substitute } from "../../src/tutorial/substitute.js";
import type { Computation, ComputationOf } from "../../src/tutorial/terms.js";
import {
  apply,
  branch,
  fun,
  handle,
  handler,
  letIn,
  literal,
  mapChildren,
  perform,
  primitive,
  variable,
} from "../differential/build.js";
import type { Grammar } from "../differential/grammar.js";
import {
  arrow,
  declare,
  EVERY_OPERATION,
  OPERATIONS,
  type Operation,
  type Scope,
  type Type,
} from "../differential/signature.js";
import { drawn } from "./grammars.js";

const REPLIES: Record<string, Value[]> = {
  a: [1, 6],
  b: [-1, 4],
  flip: [true, false],
  tell: [null],
  call: [2],
};

/** The tree of §1: a branch for each reply to an operation, and past `depth` only for the first. */
function tree(c: Computation, meter: Meter, depth: number): string {
  let state = start(c, meter);
  for (let next = step(state, meter); next; next = step(state, meter)) {
    meter.spend(1, c.at);
    state = next;
  }
  const last = state.focus as ComputationOf<"return" | "operation">;
  if (last.kind === "return") return showValue(evaluate(last.value));
  const branches = REPLIES[last.operation]
    .slice(0, depth > 0 ? 2 : 1)
    .map((reply) => tree(substitute(last.rest, last.name, reply, meter), meter, depth - 1));
  return `${last.operation} ${showValue(evaluate(last.argument))} (${branches.join(" | ")})`;
}

/** `e[v/x]`, apart from the reference's own. Each binder has its own name, so none can capture. */
function replace(e: Expression, x: string, v: Expression): Expression {
  return e.kind === "variable" && e.name === x ? v : mapChildren(e, (part) => replace(part, x, v));
}

/** Every law is stated where `n` is an integer and `p` a boolean that the outside chooses. */
const SCOPE: Scope = {
  variables: [
    { name: "n", type: "int" },
    { name: "p", type: "bool" },
  ],
  effects: EVERY_OPERATION,
};

/** The metavariables of the laws. Both sides of a law are computations of type int. */
class Draw {
  readonly grammar: Grammar;
  /** The type of `x` and `v`. */
  readonly type: Type;

  constructor(grammar: Grammar) {
    this.grammar = grammar;
    this.type = grammar.pick<Type>(["int", "int", "bool", arrow("int", "int", EVERY_OPERATION)]);
  }

  v(type: Type = this.type): Expression {
    const isVariable = (type === "int" || type === "bool") && this.grammar.below(2) === 0;
    return isVariable ? variable(type === "int" ? "n" : "p") : this.grammar.value(type, SCOPE, 5);
  }

  c(bound: Record<string, Type> = {}, type: Type = "int"): Expression {
    const scope = Object.entries(bound).reduce((s, [name, has]) => declare(s, name, has), SCOPE);
    return this.grammar.expression(type, scope, 8);
  }

  /** A deep handler with clauses for one or two operations. */
  h(body: Type = "int"): ExpressionOf<"handler"> {
    const type = {
      kind: "handler",
      body,
      answer: "int",
      inner: EVERY_OPERATION,
      outer: EVERY_OPERATION,
    } as const;
    return this.grammar.handlers.handler(type, SCOPE, 6, false) as ExpressionOf<"handler">;
  }

  op(isAllowed: (name: string) => boolean = () => true): Operation {
    return this.grammar.pick(OPERATIONS.filter(({ name }) => isAllowed(name)));
  }

  /** `op(v; y. c)`, as its parts and a way to put another computation in the place of `c`. */
  call(op: Operation, type: Type = "int") {
    const v = this.v(op.parameter);
    const around = (c: Expression): Expression => letIn("y", perform(op.name, v), c);
    return { v, c: this.c({ y: op.result }, type), around };
  }
}

type Law = (draw: Draw) => [Expression, Expression];

function handledCall(d: Draw, rehandle: boolean): ReturnType<Law> {
  const h = d.h();
  const clause = d.grammar.pick(h.clauses);
  const { v, c, around } = d.call(d.op((name) => name === clause.operation));
  const k = fun("y", rehandle ? handle(h, c) : c);
  return [
    handle(h, around(c)),
    replace(replace(clause.body, clause.parameter, v), clause.continuation, k),
  ];
}

function forwardedCall(d: Draw, rehandle: boolean): ReturnType<Law> {
  const h = d.h();
  const { c, around } = d.call(
    d.op((name) => h.clauses.every((clause) => clause.operation !== name)),
  );
  return [handle(h, around(c)), around(rehandle ? handle(h, c) : c)];
}

const LAWS: Record<string, Law> = {
  "(1) do of a value substitutes it": (d) => {
    const [v, c] = [d.v(), d.c({ x: d.type })];
    return [letIn("x", v, c), replace(c, "x", v)];
  },
  "(2) an operation leaves a do": (d) => {
    const { c: c1, around } = d.call(d.op(), d.type);
    const c2 = d.c({ x: d.type });
    return [letIn("x", around(c1), c2), around(letIn("x", c1, c2))];
  },
  "(3) return is the unit of do": (d) => {
    const c = d.c();
    return [letIn("x", c, variable("x")), c];
  },
  "(4) do is associative": (d) => {
    const [c1, c2, c3] = [d.c({}, d.type), d.c({ x: d.type }), d.c({ y: "int" })];
    return [letIn("y", letIn("x", c1, c2), c3), letIn("x", c1, letIn("y", c2, c3))];
  },
  "(5) if true is its first branch": (d) => {
    const c1 = d.c();
    return [branch(literal(true), c1, d.c()), c1];
  },
  "(6) if false is its second branch": (d) => {
    const c2 = d.c();
    return [branch(literal(false), d.c(), c2), c2];
  },
  "(7) a boolean is true or false": (d) => {
    const c = branch(variable("x"), d.c({ x: "bool" }), d.c({ x: "bool" }));
    const v = d.v("bool");
    return [
      branch(v, replace(c, "x", literal(true)), replace(c, "x", literal(false))),
      replace(c, "x", v),
    ];
  },
  "(8) application substitutes": (d) => {
    const [v, c] = [d.v(), d.c({ x: d.type })];
    return [apply(fun("x", c), v), replace(c, "x", v)];
  },
  "(9) a function is its own eta-expansion": (d) => {
    const type = arrow("int", "int", EVERY_OPERATION);
    const v = d.v(type);
    const use = primitive("-", apply(variable("f"), d.v("int")), d.c({ f: type }));
    return [letIn("f", fun("x", apply(v, variable("x"))), use), letIn("f", v, use)];
  },
  "(10) a value goes to the return clause": (d) => {
    const [h, v] = [d.h(d.type), d.v()];
    return [handle(h, v), replace(h.returns.body, h.returns.parameter, v)];
  },
  "(11) an operation goes to its clause": (d) => handledCall(d, true),
  "(12) an operation with no clause passes the handler": (d) => forwardedCall(d, true),
  "(13) a handler with only a return clause is do": (d) => {
    const [c1, c2] = [d.c({}, d.type), d.c({ x: d.type })];
    return [handle(handler(false, { parameter: "x", body: c2 }, []), c1), letIn("x", c1, c2)];
  },
};

const FALLACIES: Record<string, Law> = {
  "do is commutative": (d) => {
    const [c1, c2] = [d.c(), d.c()];
    const sum = primitive("+", variable("x"), variable("y"));
    return [letIn("x", c1, letIn("y", c2, sum)), letIn("y", c2, letIn("x", c1, sum))];
  },
  "(8) holds for a computation as the argument": (d) => {
    const [argument, c] = [d.c(), d.c({ x: "int" })];
    return [apply(fun("x", c), argument), replace(c, "x", argument)];
  },
  "(11) holds with no handler in k": (d) => handledCall(d, false),
  "(12) holds with the handler dropped": (d) => forwardedCall(d, false),
};

/** Compares the trees of the two sides, alone and in a random context that may run them often. */
function observe(law: Law): fc.IProperty<[Expression[]]> {
  const observations = drawn((grammar) => {
    const draw = new Draw(grammar);
    const sides = law(draw);
    const hole = arrow("int", "int", EVERY_OPERATION);
    const context = handle(
      draw.h(),
      primitive("+", apply(variable("hole"), draw.v("int")), draw.c({ hole })),
    );
    return [...sides, ...sides.map((side) => letIn("hole", fun("n", side), context))].map((e) =>
      letIn("n", perform("a", literal(0)), letIn("p", perform("flip", literal(null)), e)),
    );
  });
  const reported: fc.Arbitrary<Expression[]> = observations.map((terms) =>
    Object.assign(terms, {
      [fc.toStringMethod]: () => terms.map((e) => printExpression(e)).join("\n"),
    }),
  );
  return fc.property(reported, (terms) => {
    const [left, right, leftInContext, rightInContext] = terms.map(treeOf);
    expect(left).toBe(right);
    expect(leftInContext).toBe(rightInContext);
  });
}

function treeOf(e: Expression): string {
  try {
    return tree(lower(e), new Meter({ maxSteps: 10_000 }), 3);
  } catch (error) {
    fc.pre(!(error instanceof ProgramError && error.kind === "limit"));
    throw error;
  }
}

describe("the equivalences of Fig. 7", () => {
  it.each(Object.entries(LAWS))("%s", (_, law) => {
    fc.assert(observe(law), { seed: 4, numRuns: 100, maxSkipsPerRun: 1 });
  });

  it.each(Object.entries(FALLACIES))("are tested in a way that refutes: %s", (_, law) => {
    const { errorInstance } = fc.check(observe(law), { seed: 4, numRuns: 100, endOnFailure: true });
    expect(errorInstance).toHaveProperty("name", "AssertionError");
  });
});
