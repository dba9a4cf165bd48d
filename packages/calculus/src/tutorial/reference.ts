import { type Machine, Meter, type Translation } from "../language/machine.js";
import { unhandled } from "../language/program-error.js";
import { lower } from "./lower.js";
import { showComputation, showState } from "./show.js";
import { evaluate, start, step } from "./step.js";
import type { ComputationOf } from "./terms.js";

export const reference: Machine = {
  name: "reference",
  description: "The small-step semantics of Pretnar's tutorial, Fig. 3",
  run(program, options) {
    const meter = new Meter(options);
    let state = start(lower(program.body), meter);
    const show = (): string => showState(state);
    for (let next = step(state, meter); next; next = step(state, meter)) {
      const { at } = state.focus;
      state = next;
      meter.step(state.rule, at, show);
    }
    const last = state.focus as ComputationOf<"return" | "operation">;
    if (last.kind === "operation") throw unhandled(last.operation, last.at);
    return meter.finish(evaluate(last.value));
  },
};

export const fineGrain: Translation = {
  name: "fine-grain",
  description: "Fine-grain call-by-value: Pretnar's tutorial, Fig. 1",
  translate: (program) => showComputation(lower(program.body)),
};
