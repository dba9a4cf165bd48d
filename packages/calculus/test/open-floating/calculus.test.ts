import { describe, expect, it } from "vitest";
import { typeOf } from "../../src/open-floating/check.js";
import { runWithEvidence } from "../../src/open-floating/evidence.js";
import { floatOpens } from "../../src/open-floating/float.js";
import { Kinding } from "../../src/open-floating/kinding.js";
import { Reduction } from "../../src/open-floating/reduce.js";
import { join, opensTo, type Row, row, TOTAL } from "../../src/open-floating/rows.js";
import { showProgram } from "../../src/open-floating/show-term.js";
import { showKind, showType } from "../../src/open-floating/show-type.js";
import type { Term, TypedProgram } from "../../src/open-floating/terms.js";
import {
  arrow,
  constant,
  forall,
  type Parameter,
  type Signature,
  sameType,
  substitute,
  type Type,
} from "../../src/open-floating/types.js";

const at = { line: 1, column: 1 };
const INT = constant("int");
const EXN = row(["exn"]);
const named = (name: string): Type => ({ kind: "variable", name });
const star = (name: string): Parameter[] => [{ name, kind: "*" }];

/** `exn : { raise : ∀a. int → a }`, from section 3.1. */
const signature: Signature = new Map([
  ["raise", { label: "exn", parameters: star("a"), argument: INT, result: named("a") }],
]);

const one: Term = { kind: "literal", value: 1, at };
const x: Term = { kind: "variable", name: "x", at };
const apply = (callee: Term, argument: Term): Term => ({ kind: "apply", callee, argument, at });
const lambda = (effects: Row, type: Type, body: Term, parameter = "x"): Term => ({
  kind: "lambda",
  row: effects,
  parameter,
  type,
  body,
  at,
});
const generalize = (body: Term): Term => ({ kind: "generalize", parameters: star("a"), body, at });
const open = (from: Row, to: Row, body: Term): Term => ({ kind: "open", from, to, body, at });
const under = (from: Row, to: Row, body: Term): Term => ({ kind: "under", from, to, body, at });
const raise = (effects: Row): Term =>
  apply({ kind: "perform", row: effects, operation: "raise", types: [INT], at }, one);
const identity = lambda(TOTAL, INT, x);
const program = (body: Term, effects = TOTAL): TypedProgram => ({ signature, row: effects, body });

function catching(body: Term, clauseType: Type = named("a")): Term {
  const k = arrow(clauseType, TOTAL, INT);
  const clause = generalize(lambda(TOTAL, INT, lambda(TOTAL, k, x, "k")));
  const clauses = [{ operation: "raise", body: clause }];
  const types = { row: TOTAL, labels: ["exn"], input: INT, answer: INT };
  const handler: Term = { kind: "handler", ...types, returns: undefined, clauses, at };
  return apply(handler, lambda(EXN, constant("unit"), body, "_"));
}

describe("kinds", () => {
  const kindOf = (type: Type): string =>
    showKind(new Kinding(signature).kindOf(type, undefined, at));

  it("tell values, rows, labels and constructors apart", () => {
    const types: Type[] = [
      arrow(INT, EXN, INT),
      EXN,
      { kind: "label", name: "exn" },
      constant("pair", INT),
    ];
    expect(types.map(kindOf)).toEqual(["*", "eff", "lab", "* -> *"]);
  });

  it("allow a variable that stands for a constructor", () => {
    const body: Type = { kind: "application", operator: named("f"), operand: INT };
    expect(kindOf(forall([{ name: "f", kind: { from: "*", to: "*" } }], body))).toBe("*");
  });

  it.each<[string, Type, RegExp]>([
    ["a row as a value", constant("list", EXN), /has kind eff, and not \*/],
    ["a label that Σ lacks", row(["amb"]), /not an effect/],
    ["a variable over labels", forall([{ name: "l", kind: "lab" }], INT), /ranges over labels/],
    ["a value variable as a tail", forall(star("a"), arrow(INT, row([], "a"), INT)), /not a row/],
    ["too many arguments", constant("int", INT), /takes no argument/],
  ])("refuse %s", (_, type, message) => {
    expect(() => kindOf(type)).toThrow(message);
  });
});

describe("types", () => {
  it("are equal up to the names of bound variables", () => {
    expect(sameType(forall(star("a"), named("a")), forall(star("b"), named("b")))).toBe(true);
    expect(sameType(forall(star("a"), named("b")), forall(star("b"), named("b")))).toBe(false);
  });

  it("are substituted without capture", () => {
    const type = forall(star("a"), arrow(named("a"), TOTAL, named("b")));
    expect(showType(substitute(type, new Map([["b", named("a")]])))).toBe("∀a'. a' -> <> a");
  });

  it("count a label as often as a row has it", () => {
    expect(join(row(["a", "a"]), row(["b", "a"]))).toEqual(row(["a", "a", "b"]));
    expect(opensTo(row(["a", "a"]), row(["a"], "μ"))).toBe(false);
  });
});

describe("the checker", () => {
  it.each<[string, TypedProgram, RegExp]>([
    ["an operation outside its handler", program(raise(EXN)), /expected <>, but got <exn>/],
    ["an operation whose row lacks it", program(raise(TOTAL)), /lacks exn/],
    ["a call that needs an `open`", program(apply(identity, one), EXN), /expected <exn>/],
    ["an `open` that drops a label", program(open(EXN, TOTAL, identity)), /cannot be opened/],
    [
      "an operation that an `under` hides",
      program(catching(under(TOTAL, EXN, raise(EXN)))),
      /expected <>/,
    ],
    ["a polymorphic computation", program(generalize(apply(identity, one))), /only a value/],
    ["a clause for one instance only", program(catching(one, INT)), /expected ∀a/],
  ])("refuses %s", (_, typed, message) => {
    expect(() => typeOf(typed)).toThrow(message);
  });
});

describe("a polymorphic operation", () => {
  it("keeps its type while it is handled, and runs with evidence too", () => {
    const typed = program(catching(apply(open(TOTAL, EXN, identity), raise(EXN))));
    const reduction = new Reduction(typed);
    do expect(typeOf({ ...typed, body: reduction.term })).toEqual(INT);
    while (reduction.step());
    expect(reduction.run().value).toBe(1);
    expect(runWithEvidence(floatOpens(typed)).run.value).toBe(1);
  });
});

describe("where the printed figures fall short", () => {
  const rulesOf = (typed: TypedProgram): string[] => {
    const rules: string[] = [];
    new Reduction(typed, { onStep: ({ rule }) => rules.push(rule) }).run();
    return rules;
  };

  it("`open(v)` has a type and no rule reduces it, so it is a value", () => {
    const typed = program(open(TOTAL, EXN, identity));
    expect(showType(typeOf(typed))).toBe("int -> <exn> int");
    expect(rulesOf(typed)).toEqual([]);
  });

  it("an operation is handled from inside an `under`, on which `bop` is not defined", () => {
    const typed = program(catching(under(EXN, EXN, raise(EXN))));
    expect(typeOf(typed)).toEqual(INT);
    expect(rulesOf(typed)).toContain("perform");
  });

  it("a term with a row that is not empty can be stuck, against theorem 2 as printed", () => {
    const typed = program(raise(EXN), EXN);
    expect(typeOf(typed)).toEqual(INT);
    expect(() => rulesOf(typed)).toThrow(/raise has no handler/);
  });

  it("floating binds the parameter of a function, and keeps a type application", () => {
    const body = generalize(lambda(TOTAL, named("a"), x));
    const floated = floatOpens(program({ kind: "instantiate", body, types: [INT], at }));
    expect(showProgram(floated)).toContain("(Λa. λ<> x : a. x)[int]");
    expect(showType(typeOf(floated))).toBe("int -> <> int");
  });
});
