import fc from "fast-check";
import { print } from "../../src/language/print.js";
import { ProgramError } from "../../src/language/program-error.js";
import { children, type Expression, type Program } from "../../src/language/syntax.js";
import { inferType } from "../../src/tutorial/infer.js";
import { handler, literal, mapChildren } from "./build.js";
import { profile } from "./features.js";
import { Grammar } from "./grammar.js";
import { DECLARATIONS } from "./signature.js";

const SMALLEST = [0, 1, true, "", null].map(literal);

/** Expressions that are smaller than `e` by one change, the boldest first. Many are ill-typed. */
function* reductions(e: Expression): Generator<Expression> {
  if (e.kind === "literal") {
    if (typeof e.value === "number" && e.value !== 0 && e.value !== 1) yield* SMALLEST.slice(0, 2);
    return;
  }
  yield* SMALLEST;
  const parts = children(e);
  yield* parts;
  yield* parts.flatMap(children);
  if (e.kind === "handler") {
    for (const dropped of e.clauses) {
      yield handler(
        e.shallow,
        e.returns,
        e.clauses.filter((clause) => clause !== dropped),
      );
    }
  }
  for (const [index, part] of parts.entries()) {
    for (const smaller of reductions(part)) {
      let position = 0;
      yield mapChildren(e, (child) => (position++ === index ? smaller : child));
    }
  }
}

/** Multi-shot handlers can make a small program run for long, or outgrow the integers. */
function isShort(program: Program): boolean {
  try {
    profile(program);
  } catch (error) {
    // Any other failure is a fault, which the comparison must see.
    return !(error instanceof ProgramError && error.kind === "limit");
  }
  return true;
}

function isWellTyped(program: Program): boolean {
  try {
    return inferType(program).effects.length === 0;
  } catch (error) {
    if (error instanceof ProgramError || error instanceof ReferenceError) return false;
    throw error;
  }
}

function programOf(body: Expression): Program {
  const program = { declarations: DECLARATIONS, body };
  return Object.defineProperty(program, fc.toStringMethod, { value: () => print(program) });
}

class Programs extends fc.Arbitrary<Program> {
  generate(random: fc.Random): fc.Value<Program> {
    for (;;) {
      const grammar = new Grammar((bound) => random.nextInt(0, bound - 1));
      const size = 8 + grammar.below(24);
      const program = programOf(
        grammar.handlers.handled(grammar.dataType(), { variables: [], effects: 0 }, size),
      );
      if (isShort(program)) return new fc.Value(program, undefined);
    }
  }

  canShrinkWithoutContext(_value: unknown): _value is Program {
    return false;
  }

  shrink({ body }: Program): fc.Stream<fc.Value<Program>> {
    return new fc.Stream(reductions(body))
      .map(programOf)
      .filter((program) => isWellTyped(program) && isShort(program))
      .map((program) => new fc.Value(program, undefined));
  }
}

/**
 * Well-typed programs that handle all their operations, and end soon. They shrink to programs of
 * the same kind, and fast-check reports them as source text.
 */
export const programs: fc.Arbitrary<Program> = new Programs();
