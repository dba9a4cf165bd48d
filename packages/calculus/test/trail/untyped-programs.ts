import fc from "fast-check";

type Below = (bound: number) => number;

function write(below: Below, size: number, values: string[], continuations: string[]): string {
  const pick = (options: readonly string[]): string => options[below(options.length)];
  const part = (share: number): string => write(below, share, values, continuations);
  if (size <= 0) return pick(["1", "1", "true", ...values]);
  const left = below(size);
  const right = size - 1 - left;
  const rule = below(14);
  if (values.length === 0 ? rule < 7 && size > 3 : rule < 1) {
    const [x, k] = [`x${size}`, `k${size}`];
    const clause = write(below, left >> 1, [...values, x], [...continuations, k]);
    const handler = `${below(4) > 0 ? "shallow " : ""}handler { call(${x}; ${k}) -> ${clause} }`;
    return `(with ${handler} handle ${part(size - 1 - (left >> 1))})`;
  }
  if (rule < 8 && continuations.length > 0) return `(${pick(continuations)} ${part(size - 1)})`;
  if (rule < 10) return `(call ${part(size - 1)})`;
  if (rule < 12) return `(${part(left)} ${pick(["+", "<", ";"])} ${part(right)})`;
  return `(${pick(["show", "not", "abs"])} ${part(size - 1)})`;
}

/** Programs of one operation, written with no regard to types: most of them go wrong. */
export const untypedPrograms: fc.Arbitrary<string> = fc
  .array(fc.noBias(fc.nat(9_999)), { minLength: 80, maxLength: 80 })
  .map((choices) => {
    let next = 0;
    const below: Below = (bound) => choices[next++ % choices.length] % bound;
    return `effect call : int -> int\n${write(below, 5 + below(9), [], [])}`;
  });
