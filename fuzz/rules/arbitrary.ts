import { Arbitrary, type Random, Stream, Value } from "fast-check";
import { generate } from "./generate.js";
import { shrink } from "./shrink.js";
import type { Program } from "./syntax.js";

/** Shrinks the tree itself, since a node can then give way to any of its children. */
class Programs extends Arbitrary<Program> {
  generate(random: Random): Value<Program> {
    return new Value(generate(random), undefined);
  }

  canShrinkWithoutContext(value: unknown): value is Program {
    return Array.isArray(value);
  }

  shrink(program: Program): Stream<Value<Program>> {
    return new Stream(shrink(program)).map((simpler) => new Value(simpler, undefined));
  }
}

export const programs: Arbitrary<Program> = new Programs();
