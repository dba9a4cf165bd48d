import { ProgramError } from "../language/program-error.js";
import type { Program } from "../language/syntax.js";
import { Effects } from "./effects.js";
import { Elaborator } from "./elaborator.js";
import type { Style } from "./row-policy.js";
import type { TypedProgram } from "./terms.js";

/** Gives a program its types and its `open`s: in `style` if it can, or else with closed rows. */
export function elaborate(program: Program, style: Style = "opened"): TypedProgram {
  const effects = new Effects(program);
  try {
    return new Elaborator(program, effects, style).program();
  } catch (error) {
    const isClash = error instanceof ProgramError && error.kind === "fragment";
    if (!isClash || style === "monomorphic") throw error;
    return new Elaborator(program, effects, "monomorphic").program();
  }
}
