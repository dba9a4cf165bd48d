import { type Backend, fx } from "@reprise/core";
import { flatMap, runOnBackend } from "../../src/backend/backend-machine.js";
import type { Sequence, Work } from "../../src/backend/interpreter.js";
import { lambdaAc } from "../../src/coroutines/ac-machine.js";
import type { Run } from "../../src/language/machine.js";
import { print } from "../../src/language/print.js";
import { ProgramError } from "../../src/language/program-error.js";
import type { Program } from "../../src/language/syntax.js";
import { showValue, type Value } from "../../src/language/value.js";
import { machines } from "../../src/registry.js";
import { profile } from "./features.js";

/** Generator frames cannot be shared, so with these every backend must replay. */
const generators: Sequence = fx(function* (first: Work, rest: (value: Value) => Work) {
  return yield* rest(yield* first);
});

/** What every machine must agree on: the result, and the operations in order. */
export function summary({ value, operations }: Run): string {
  const calls = operations.map(({ operation, argument }) => `${operation} ${showValue(argument)}`);
  return `${showValue(value)} after [${calls.join("; ")}]`;
}

const [reference, ...others] = machines;

/**
 * Runs a program on the reference, on every machine that covers it and on the backends, and throws
 * if any gives another result or order of operations. Returns the names of those that ran it.
 */
export function compare(program: Program, backends: readonly Backend[]): string[] {
  const first = reference.run(program);
  const expected = summary(first);
  const ran = [reference.name];

  function check(name: string, mustCover: boolean, run: () => Run): void {
    let actual: string;
    let cause: unknown;
    try {
      actual = summary(run());
    } catch (error) {
      if (!mustCover && error instanceof ProgramError && error.kind === "fragment") return;
      [actual, cause] = [String(error), error];
    }
    if (actual !== expected) {
      const lines = [
        `${name} differs from the reference on`,
        print(program),
        `reference: ${expected}`,
        `${name}: ${actual}`,
      ];
      throw new Error(lines.join("\n"), { cause });
    }
    ran.push(name);
  }

  const isOneShot = !profile(program).has("resumed many times");
  for (const machine of others) {
    check(machine.name, machine === lambdaAc && isOneShot, () => machine.run(program));
  }
  // Each program takes one of the two spellings, and always the same one.
  const [spelling, sequence] = first.steps % 2 === 0 ? ["flatMap", flatMap] : ["fx", generators];
  for (const backend of backends) {
    check(`${backend.name} (${spelling})`, true, () => runOnBackend(backend, sequence, program));
  }
  return ran;
}
