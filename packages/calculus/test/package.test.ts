import { backendMachine, inferType, machines, parse, showValue } from "@reprise/calculus";
import { backend } from "@reprise/tail-opt";
import { expect, it } from "vitest";

it("runs the README's example from the built package", () => {
  const program = parse(
    "effect ask : unit -> int  with handler { ask(_; k) -> k 1 } handle ask () + 2",
  );
  expect(inferType(program).text).toBe("int ! {}");
  expect(showValue(machines[0].run(program).value)).toBe("3");
  expect(backendMachine(backend).run(program).operations).toEqual([
    { operation: "ask", argument: null },
  ]);
});
