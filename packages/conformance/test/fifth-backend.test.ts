import { cases, check } from "@reprise/conformance";
import { describe, test } from "vitest";
import { ArrayMachine, backendOf } from "./array-machine.js";

describe("a fifth backend, written with @reprise/core/backend alone", () => {
  const backend = backendOf(ArrayMachine);
  for (const testCase of cases.filter(({ scale }) => scale === undefined)) {
    test(testCase.title, () => check(testCase, backend));
  }
});
