import { effect, op } from "@reprise/core";
import { view } from "@reprise/free-monad";
import { expectTypeOf, it } from "vitest";

const Io = effect("Io", { read: op<() => string>(), print: op<(line: string) => void>() });

it("narrows a view by its operation", () => {
  const node = view(Io.read().map((name) => name.length));
  if (node.done) expectTypeOf(node.value).toEqualTypeOf<number>();
  else if (node.operation === "print") expectTypeOf(node.args).toEqualTypeOf<[line: string]>();
  else
    expectTypeOf(view(node.k("Ada"))).toEqualTypeOf(
      node as ReturnType<typeof view<number, typeof Io>>,
    );
});
