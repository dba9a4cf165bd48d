import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as ours from "@reprise/core";
import { afterAll, describe, expect, it } from "vitest";
import { backends } from "../../../test/backends.js";

const folder = mkdtempSync(join(tmpdir(), "reprise-"));
cpSync(new URL("../dist", import.meta.url), folder, { recursive: true });
writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
const theirs: typeof ours = await import(pathToFileURL(join(folder, "index.js")).href);
afterAll(() => rmSync(folder, { recursive: true }));

const Ours = ours.effect("Ask", { ask: ours.op<() => unknown>() });
const Theirs = theirs.effect("Ask", { ask: theirs.op<() => unknown>() });
const answering = (ask: () => unknown) => ours.handler(Ours).tail({ ask });

const MIXTURES = {
  "run as the program": () => theirs.pure(1),
  "run by yield*": () =>
    ours.fx(function* () {
      yield* theirs.pure(1);
    })(),
  "performed by yield* in a nested call": () =>
    ours.fx(function* () {
      yield* ours.fx(function* () {
        yield* Theirs.ask();
      })();
    })(),
  "returned to flatMap": () => ours.pure(1).flatMap(theirs.pure),
  "returned by a clause": () => Ours.ask().handle(answering(() => theirs.pure(1))),
  "given to handler": () => ours.pure(1).handle(ours.handler(Theirs) as never),
  "given to handle": () => ours.pure(1).handle(theirs.handler(Theirs).tail({ ask: () => 1 })),
  "given to mask": () => ours.mask(Theirs, ours.pure(1)),
};

describe.each(backends)("on $name, a value from another copy of core", ({ run }) => {
  it.each(Object.entries(MIXTURES))("is named as such when it is %s", (_, program) => {
    expect(() => run(program() as never)).toThrow(/another copy of @reprise\/core/);
  });
});

it("lets operations be declared with another copy's op", () => {
  const Mixed = ours.effect("Mixed", { ask: theirs.op<() => number>() });
  expect(backends[0].run(Mixed.ask().handle(ours.handler(Mixed).tail({ ask: () => 1 })))).toBe(1);
});
