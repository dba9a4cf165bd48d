import { abridge, showStack } from "../language/layout.js";
import { type Machine, Meter } from "../language/machine.js";
import { printExpression } from "../language/print.js";
import type { Expression } from "../language/syntax.js";
import { showValue } from "../language/value.js";
import { evaluating, type Frame, type State, step } from "./cek.js";

function showFrame(frame: Frame): string {
  if (frame.kind === "call") return `${showValue(frame.callee, 20)} □`;
  if (frame.kind === "operand")
    return `${frame.of.name} ${"_ ".repeat(Math.min(frame.done?.count ?? 0, 3))}□`;
  if (frame.kind === "handle") {
    const { shallow, clauses } = frame.handler.code;
    const operations = abridge(clauses.map((clause) => clause.operation).join(", "), 40);
    return `with${shallow ? "†" : ""} {${operations}} handle □`;
  }
  const { of } = frame;
  switch (of.kind) {
    case "let":
      return `let ${of.name} = □`;
    case "apply":
      return "□ _";
    case "if":
      return "if □";
    case "perform":
      return `perform ${of.operation} □`;
    case "handle":
      return "with □ handle _";
  }
}

/** A loop shows the same code at every turn, and the code may be long. */
const shown = new WeakMap<Expression, string>();

function showCode(code: Expression): string {
  const text = shown.get(code) ?? abridge(printExpression(code), 120);
  shown.set(code, text);
  return text;
}

function showState({ code, value, env, stack }: State): string {
  const bindings: string[] = [];
  let entry = env;
  for (; entry && bindings.length < 4; entry = entry.outer) {
    bindings.push(`${entry.name} = ${showValue(entry.value, 20)}`);
  }
  if (entry) bindings.push("…");
  const control = code ? showCode(code) : showValue(value, 120);
  return `⟨${control}; {${bindings.join(", ")}}; ${showStack(stack, ({ frame }) => showFrame(frame))}⟩`;
}

export const cek: Machine = {
  name: "cek",
  description: "The CEK machine for λeff: Kawahara's thesis, Figs. 3.2 to 3.4",
  run(program, options) {
    const meter = new Meter(options);
    let state = evaluating("Start", program.body, undefined, undefined);
    const show = (): string => showState(state);
    for (let next = step(state, meter); next; next = step(state, meter)) {
      state = next;
      meter.step(state.rule, state.at, show);
    }
    return meter.finish(state.value);
  },
};
