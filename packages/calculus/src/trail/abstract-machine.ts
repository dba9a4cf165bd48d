import { type Machine, Meter } from "../language/machine.js";
import { showState } from "./show-state.js";
import { initialState, transition } from "./transition.js";

export const abstractMachine: Machine = {
  name: "trail-machine",
  description: "The abstract machine with trails: Fujii and Asai, Fig. 5",
  run(program, options) {
    const meter = new Meter(options);
    let state = initialState(program);
    const show = (): string => showState(state);
    for (;;) {
      const next = transition(state, meter);
      if (next) {
        state = next;
        meter.step(state.rule, state.at, show);
      } else if (state.control.kind === "return") return meter.finish(state.control.value);
    }
  },
};
