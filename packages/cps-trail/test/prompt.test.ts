import { effect, fx, handler, op, pure } from "@reprise/core";
import { control, control0, prompt, reset, run, shift, shift0 } from "@reprise/cps-trail";
import { describe, expect, it } from "vitest";

const operators = { shift, control, shift0, control0 };
const p = prompt<string[]>();
const cons = (head: string) => (tail: string[]) => [head, ...tail];
const each = (program) =>
  Object.fromEntries(
    Object.entries(operators).map(([name, F]) => [name, run(program(F)).join("")]),
  );

describe("the four operators", () => {
  it("differ in whether the body runs inside the prompt", () => {
    // ⟨a :: ⟨F k. F g. []⟩⟩
    const program = (F) =>
      reset(
        p,
        reset(
          p,
          F(p, () => F(p, () => pure([]))),
        ).map(cons("a")),
      );
    expect(each(program)).toEqual({ shift: "a", control: "a", shift0: "", control0: "" });
  });

  it("differ in whether k holds the prompt", () => {
    // ⟨⟨(F k. b :: k []); F g. []⟩⟩
    const program = (F) =>
      reset(
        p,
        reset(
          p,
          F(p, (k) => k([]).map(cons("b"))).flatMap(() => F(p, () => pure([]))),
        ),
      );
    expect(each(program)).toEqual({ shift: "b", control: "", shift0: "b", control0: "" });
  });

  it("give four results for one program, written with generators", () => {
    // ⟨⟨a :: ⟨(F k. b :: k []); F g. F h. []⟩⟩⟩ drops one more context for each thing that F lacks.
    const body = (F) =>
      function* () {
        yield* F(p, function* (k) {
          return ["b", ...(yield* k([]))];
        });
        return yield* F(p, () => F(p, () => pure([])));
      };
    const program = (F) => reset(p, reset(p, reset(p, body(F)).map(cons("a"))).map(cons("c")));
    expect(each(program)).toEqual({ shift: "cab", control: "ca", shift0: "c", control0: "" });
  });

  it("walk a list in order with shift, and in reverse with control", () => {
    const visit = (F, [head, ...tail]: string[]) =>
      head === undefined
        ? pure([])
        : F(p, (k) => k(tail).map(cons(head))).flatMap((rest) => visit(F, rest));
    expect(run(reset(p, visit(shift, ["a", "b", "c"])))).toEqual(["a", "b", "c"]);
    expect(run(reset(p, visit(control, ["a", "b", "c"])))).toEqual(["c", "b", "a"]);
  });

  it.each(Object.entries(operators))("%s can use k twice", (_, F) => {
    const q = prompt<number>();
    const doubled = fx(function* () {
      return 2 * (yield* F(q, (k) => k(3).flatMap(k)));
    });
    expect(run(reset(q, doubled()).map((n) => n + 1))).toBe(13);
  });
});

describe("prompts", () => {
  const q = prompt<string[], "q">("q");

  it("are passed by the operators of other prompts, and captured with the rest", () => {
    const inner = shift(p, (k) => k([]).flatMap(k)).flatMap((tail) =>
      shift(q, (k) => k(tail).map(cons("q"))).map(cons("x")),
    );
    expect(run(reset(p, reset(q, inner).map(cons("p")))).join("")).toBe("pqxpqx");
  });

  it("mix with handlers and finally", () => {
    const Log = effect("Log", { log: op<(line: string) => void>() });
    const lines: string[] = [];
    const escaping = fx(function* () {
      try {
        return yield* shift(p, () => pure(["out"]));
      } finally {
        yield* Log.log("left");
      }
    });
    const logging = handler(Log).tail({ log: (line) => lines.push(line) });
    expect([run(reset(p, escaping().handle(logging))), lines]).toEqual([["out"], ["left"]]);
  });

  it("say what is missing", () => {
    expect(() => run(shift(q, () => pure([])))).toThrow(/q\.shift has no handler/);
    expect(() => reset({}, pure(1))).toThrow(/reset needs a prompt/);
    expect(() => shift(p, pure([]))).toThrow(/shift needs a body/);
  });
});
