import { type Computation, effect, op } from "@reprise/core";
import * as coroutine from "@reprise/coroutine";
import { expectTypeOf, it } from "vitest";

const Log = effect("Log", { log: op<(line: string) => void>() });

it("infers what a coroutine yields, receives, returns and performs", () => {
  const counter = coroutine.create(function* () {
    yield* Log.log(yield* coroutine.yield<number, string>(1));
    return true;
  });
  expectTypeOf(coroutine.resume(counter, "go")).toEqualTypeOf<
    Computation<IteratorResult<number, boolean>, typeof Log>
  >();
  // @ts-expect-error it receives strings
  coroutine.resume(counter, 1);
});
