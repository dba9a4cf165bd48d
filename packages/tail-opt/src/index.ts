import type { Backend } from "@reprise/core";
import { defineRun, defineRunAsync } from "@reprise/core/machine";
import { evaluate, evaluateStretch, NAME } from "./machine.js";

/** Runs a program whose effects are all handled, and returns its result or throws its error. */
export const run: Backend["run"] = /* @__PURE__ */ defineRun(evaluate);

/** Runs a program whose only unhandled effect is `Async`. Pass `{ signal }` to cancel it. */
export const runAsync: Backend["runAsync"] = /* @__PURE__ */ defineRunAsync(
  /* @__PURE__ */ defineRun(evaluateStretch),
);

/** This backend as a value, for code that is given the backend to use. */
export const backend: Backend = { name: NAME, run, runAsync };
