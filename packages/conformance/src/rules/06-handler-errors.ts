import { effect, handle, handler, op, pure } from "@reprise/core";
import type { Case } from "../case.js";
import { outcomeOf, threw, untyped } from "../observe.js";
import { Ask, State } from "../vocabulary.js";

const Cache = effect("Cache", { get: op<() => number>() });
const onlyGet = handler(State).tail({ get: () => 1 });

/** The builder as JavaScript sees it: any stage may follow any other. */
interface LooseBuilder {
  [stage: string]: (argument?: unknown) => LooseBuilder;
}
const loose = (builder: unknown): LooseBuilder => untyped(builder);

function rejected(
  title: string,
  rules: Case["rules"],
  build: () => unknown,
  ...patterns: RegExp[]
): Case {
  return {
    title: `${title} is a HandlerError`,
    rules,
    run: () => outcomeOf(build),
    expected: threw("HandlerError", ...patterns),
  };
}

export const handlerErrors: Case[] = [
  rejected(
    "a missing clause, given to .handle,",
    [6],
    () => pure(1).handle(untyped(onlyGet)),
    /State\.put/,
  ),
  rejected(
    "a missing clause, given to handle,",
    [6],
    () => handle(pure(1), untyped(onlyGet)),
    /State\.put/,
  ),
  rejected(
    "a missing clause of a handler's second effect",
    [6],
    () => pure(1).handle(untyped(handler(State, Ask).tail({ get: () => 1, put: () => {} }))),
    /Ask\.ask/,
  ),
  rejected(
    "a missing clause whose key every object inherits",
    [6],
    () => {
      const Show = effect("Show", { toString: op<() => string>(), width: op<() => number>() });
      return pure(1).handle(untyped(loose(handler(Show)).tail({ width: () => 1 })));
    },
    /Show\.toString/,
  ),
  rejected(
    "one key in two effects of a handler",
    [6],
    () => Reflect.apply(handler, undefined, [State, Cache]),
    /get/,
    /State/,
    /Cache/,
  ),
  rejected(
    "a clause for no operation",
    [6],
    () => loose(handler(Ask)).tail({ aks: () => 1 }),
    /aks/,
    /Ask/,
  ),
  rejected(
    "a second clause for one operation",
    [6],
    () => loose(onlyGet).abort({ get: () => 1 }),
    /State\.get/,
  ),
  rejected(
    "a clause that is not a function",
    [6],
    () => loose(handler(Ask)).tail({ ask: 1 }),
    /Ask\.ask/,
    /function/,
  ),
  rejected(
    "a tail clause in a shallow handler",
    [4, 6],
    () =>
      loose(handler(Ask))
        .shallow()
        .tail({ ask: () => 1 }),
    /shallow/,
    /tail/,
  ),
  rejected(
    "making a handler with a tail clause shallow",
    [4, 6],
    () => loose(onlyGet).shallow(),
    /shallow/,
    /tail/,
  ),
  rejected(
    "a local in a shallow handler",
    [4, 6],
    () =>
      loose(handler(Ask))
        .shallow()
        .local(() => 0),
    /shallow/,
    /local/,
  ),
  rejected(
    "making a handler with a local shallow",
    [4, 6],
    () =>
      loose(handler(Ask))
        .local(() => 0)
        .shallow(),
    /shallow/,
    /local/,
  ),
  {
    title: "a stage of the builder can be finished in two ways",
    rules: [6],
    run: ({ run }) => {
      const ignoring = onlyGet.tail({ put: () => {} });
      const refusing = onlyGet.abort({ put: (n) => `refused ${n}` });
      const program = State.put(5).flatMap(State.get);
      return [run(program.handle(ignoring)), run(program.handle(refusing))];
    },
    expected: [1, "refused 5"],
  },
  {
    title: "one key may be in two effects of different handlers",
    rules: [6, 1],
    run: ({ run }) =>
      run(
        State.get()
          .flatMap((a) => Cache.get().map((b) => [a, b]))
          .handle(handler(Cache).tail({ get: () => 2 }))
          .handle(onlyGet.tail({ put: () => {} })),
      ),
    expected: [1, 2],
  },
];
