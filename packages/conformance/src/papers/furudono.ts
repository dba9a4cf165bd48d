// The examples in chapter 2 of Naoya Furudono's bachelor's thesis (Tokyo Institute of Technology,
// 2021), "代数的エフェクトを備えた関数型言語 Koka に対する、エフェクト割り当て最適化", on open floating.
import { effect, fx, handler, op } from "@reprise/core";
import type { Case } from "../case.js";
import { resultOf } from "../observe.js";

const Choice = effect("Choice", { choose: op<(first: number, second: number) => number>() });

const sums = {
  fx: fx(function* () {
    return [(yield* Choice.choose(1, 3)) + (yield* Choice.choose(10, 30))];
  })(),
  flatMap: Choice.choose(1, 3).flatMap((a) => Choice.choose(10, 30).map((b) => [a + b])),
};

const alwaysFirst = handler(Choice).control({ choose: (k, first) => k(first) });

const tryAll = handler(Choice)
  .return((list: number[]) => list)
  .multi({
    *choose(k, first, second) {
      return (yield* k(first)).concat(yield* k(second));
    },
  });

const after100 = (list: number[]): number[] => [100, ...list];

export const furudono: Case[] = Object.entries(sums).flatMap(([spelling, sum]): Case[] => [
  {
    title: `Furudono: always choosing the first gives [100, 11], with ${spelling}`,
    rules: [4],
    run: resultOf(sum.handle(alwaysFirst).map(after100)),
    expected: [100, 11],
  },
  {
    title: `Furudono: trying all gives [100, 11, 31, 13, 33], with ${spelling}`,
    rules: [12, 15],
    run: resultOf(sum.handle(tryAll).map(after100)),
    expected: [100, 11, 31, 13, 33],
  },
]);
