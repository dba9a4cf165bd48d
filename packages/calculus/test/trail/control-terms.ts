import fc from "fast-check";

export const OPERATORS = ["shift", "shift0", "control", "control0"] as const;
export type Operator = (typeof OPERATORS)[number];

export type ControlTerm =
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "combine"; readonly left: ControlTerm; readonly right: ControlTerm }
  | { readonly kind: "delimit"; readonly body: ControlTerm }
  | { readonly kind: "capture"; readonly operator: Operator; readonly body: ControlTerm }
  /** `index` counts the enclosing captures, from the outermost. */
  | { readonly kind: "resume"; readonly index: number; readonly argument: ControlTerm };

export function controlTerms(operators: readonly Operator[]): fc.Arbitrary<ControlTerm> {
  const choices = fc.array(fc.noBias(fc.nat(9_999)), { minLength: 60, maxLength: 60 });
  return choices.map((numbers) => {
    let next = 0;
    const below = (bound: number): number => numbers[next++ % numbers.length] % bound;
    function grow(size: number, bound: number): ControlTerm {
      if (size <= 0) return { kind: "number", value: 1 + below(9) };
      const rule = below(10);
      if (rule < 4 && bound > 0) {
        return { kind: "resume", index: below(bound), argument: grow(size - 1, bound) };
      }
      if (rule < 7 && size < 5) {
        const operator = operators[below(operators.length)];
        return { kind: "capture", operator, body: grow(size - 1, bound + 1) };
      }
      if (rule === 9) return { kind: "delimit", body: grow(size - 1, bound) };
      const left = below(size);
      return { kind: "combine", left: grow(left, bound), right: grow(size - 1 - left, bound) };
    }
    let term = grow(6 + below(8), 0);
    for (let layers = 1 + below(4); layers > 0; layers--) {
      term = { kind: "combine", left: grow(0, 0), right: { kind: "delimit", body: term } };
    }
    return term;
  });
}

export function source(term: ControlTerm, delimiter: string, bound = 0): string {
  const part = (inner: ControlTerm): string => source(inner, delimiter, bound);
  switch (term.kind) {
    case "number":
      return String(term.value);
    case "combine":
      return `((3 * ${part(term.left)} + 7 * ${part(term.right)}) % 10007)`;
    case "delimit":
      return `(${delimiter} (fun _ -> ${part(term.body)}))`;
    case "capture":
      return `(${term.operator} (fun k${bound} -> ${source(term.body, delimiter, bound + 1)}))`;
    case "resume":
      return `(k${term.index} ${part(term.argument)})`;
  }
}

type Context = readonly Frame[];
type Frame =
  | { readonly kind: "delimiter" }
  | { readonly kind: "left"; readonly right: ControlTerm; readonly captured: readonly Context[] }
  | { readonly kind: "right"; readonly left: number }
  | { readonly kind: "argument"; readonly context: Context };

const DELIMITER: Frame = { kind: "delimiter" };

/**
 * The operators' own semantics, on one flat stack with no handlers and no trails. `behave` lets a
 * test ask what would happen if an operator were another.
 */
export function evaluateDirectly(
  program: ControlTerm,
  behave: (operator: Operator) => Operator = (operator) => operator,
): number | "undelimited" | "too long" {
  const stack: Frame[] = [];
  let term = program;
  let captured: readonly Context[] = [];
  for (let steps = 0; steps < 1_000 && stack.length < 1_000; steps++) {
    if (term.kind === "combine") {
      stack.push({ kind: "left", right: term.right, captured });
      term = term.left;
    } else if (term.kind === "delimit") {
      stack.push(DELIMITER);
      term = term.body;
    } else if (term.kind === "resume") {
      stack.push({ kind: "argument", context: captured[term.index] });
      term = term.argument;
    } else if (term.kind === "capture") {
      const nearest = stack.lastIndexOf(DELIMITER);
      if (nearest < 0) return "undelimited";
      const operator = behave(term.operator);
      const delimited = stack.splice(nearest);
      captured = [...captured, operator.startsWith("shift") ? delimited : delimited.slice(1)];
      if (!operator.endsWith("0")) stack.push(DELIMITER);
      term = term.body;
    } else {
      const frame = stack.pop();
      if (!frame) return term.value;
      if (frame.kind === "argument") stack.push(...frame.context);
      else if (frame.kind === "right") {
        term = { kind: "number", value: (3 * frame.left + 7 * term.value) % 10007 };
      } else if (frame.kind === "left") {
        stack.push({ kind: "right", left: term.value });
        [term, captured] = [frame.right, frame.captured];
      }
    }
  }
  return "too long";
}
