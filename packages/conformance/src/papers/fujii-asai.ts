// The examples in section 2 of Maika Fujii and Kenichi Asai, on a CPS interpreter for handlers with
// trail and meta-continuation (PPL 2022); in English, "Defining Algebraic Effects and Handlers via
// Trails and Metacontinuations".
import { type Computation, effect, fx, handler, op } from "@reprise/core";
import type { Case } from "../case.js";
import { resultOf } from "../observe.js";

const numberToNumber = op<(n: number) => number>();
const Call = effect("Call", { call: numberToNumber });
const Inner = effect("Inner", { call1: numberToNumber });
const Outer = effect("Outer", { call2: numberToNumber, call3: numberToNumber });

const same = (n: number): number => n;
const minus =
  (m: number) =>
  (n: number): number =>
    n - m;
const plus = (m: number) => minus(-m);

const deep = handler(Call).return(same);
const shallow = handler(Call).shallow().return(same);

const products: Record<string, Computation<number, typeof Call>> = {
  fx: fx(function* () {
    return 10 + (yield* Call.call(3)) * (yield* Call.call(4));
  })(),
  flatMap: Call.call(3).flatMap((a) => Call.call(4).map((b) => 10 + a * b)),
};

const named = Outer.call2(4)
  .map(plus(10))
  .handle(
    handler(Inner)
      .return(same)
      .control({ call1: (k, x) => k(x).map(minus(2)) }),
  )
  .map(minus(5));

export const fujiiAsai: Case[] = [
  ...Object.entries(products).flatMap(([spelling, product]): Case[] => [
    {
      title: `Fujii and Asai: deep handlers give 14, with ${spelling}`,
      rules: [4],
      run: resultOf(
        product
          .handle(deep.control({ call: (k, x) => k(x).map(minus(2)) }))
          .map(minus(5))
          .handle(deep.control({ call: (_, y) => y * 2 }))
          .map(plus(1)),
      ),
      expected: 14,
    },
    {
      title: `Fujii and Asai: shallow handlers give 9, with ${spelling}`,
      rules: [4],
      run: resultOf(
        product
          .handle(shallow.control({ call: (k, x) => k(x).map(minus(2)) }))
          .map(minus(5))
          .handle(shallow.control({ call: (_, y) => y * 2 }))
          .map(plus(1)),
      ),
      expected: 9,
    },
  ]),
  ...Object.entries({
    deep: named.handle(
      handler(Outer)
        .return(same)
        .control({ call2: (g, y) => g(y).map(plus(2)), call3: (_, y) => y * 2 }),
    ),
    shallow: named.handle(
      handler(Outer)
        .shallow()
        .return(same)
        .control({ call2: (g, y) => g(y).map(plus(2)), call3: (_, y) => y * 2 }),
    ),
  }).map(
    ([depth, handled]): Case => ({
      title: `Fujii and Asai: a named operation passes the inner handler to a ${depth} one, giving 12`,
      rules: [1, 4],
      run: resultOf(handled.map(plus(1))),
      expected: 12,
    }),
  ),
  {
    title: "Fujii and Asai: testing the argument and forwarding imitates names, giving 12 too",
    rules: [2, 4],
    run: resultOf(
      Call.call(4)
        .map(plus(10))
        .handle(
          deep.control({
            call: (k, x) => (x === 1 ? k(x).map(minus(2)) : Call.call(x).flatMap(k)),
          }),
        )
        .map(minus(5))
        .handle(deep.control({ call: (g, y) => (y === 4 ? g(y).map(plus(2)) : y * 2) }))
        .map(plus(1)),
    ),
    expected: 12,
  },
];
