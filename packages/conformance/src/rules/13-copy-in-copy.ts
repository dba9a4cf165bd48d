// One copy of a continuation, resumed inside another: the two have handlers of their own.
import { type Continuation, effect, fx, handler, mask, op } from "@reprise/core";
import type { Case } from "../case.js";

const Fork = effect("Fork", { fork: op<() => boolean>(), stop: op<() => never>() });

/** A handler that runs the `false` copy, and a way for that to run the `true` copy inside itself. */
function forking() {
  let saved: Continuation<boolean, string>;
  const handling = handler(Fork)
    .return((text: string) => text)
    .abort({ stop: () => "stopped" })
    .multi({
      fork(k) {
        saved = k.detach();
        return k(false);
      },
    });
  return { handling, inner: () => saved };
}

export const copyInCopy: Case[] = [
  {
    title: "an abort to an outer copy's handler goes past the inner copy's",
    rules: [13, 10, 1],
    run: ({ run }) => {
      const { handling, inner } = forking();
      const body = fx(function* () {
        if (yield* Fork.fork()) return yield* mask(Fork, Fork.stop());
        return `went on with ${yield* inner()(true)}`;
      });
      return run(body().handle(handling).handle(handling));
    },
    expected: "stopped",
  },
  {
    title: "an unwinding that is replayed stops at the inner copy's handler",
    rules: [13, 11, 12],
    run: ({ run }) => {
      const { handling, inner } = forking();
      const answers: string[] = [];
      const body = fx(function* () {
        try {
          return yield* Fork.stop();
        } finally {
          if (!(yield* Fork.fork())) answers.push(yield* inner()(true));
        }
      });
      return [run(body().handle(handling)), answers];
    },
    expected: ["stopped", ["stopped"]],
  },
  {
    title: "discarding a copy inside another leaves the outer one running",
    rules: [13, 10],
    run: ({ run }) => {
      const { handling, inner } = forking();
      const discarding = () => inner().discard("discarded");
      const generator = fx(function* () {
        yield* Fork.fork();
        return `went on with ${yield* discarding()}`;
      });
      const binds = Fork.fork().flatMap(() => discarding().map((text) => `went on with ${text}`));
      return [run(generator().handle(handling)), run(binds.handle(handling))];
    },
    expected: ["went on with discarded", "went on with discarded"],
  },
];
