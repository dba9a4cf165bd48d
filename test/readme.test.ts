import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import { backends } from "./backends.js";
import { diagnostics } from "./diagnostics.js";

const root = new URL("..", import.meta.url);
const [, example] = /```ts\n(.*?)```/s.exec(readFileSync(new URL("README.md", root), "utf8"));
const shown = [...example.matchAll(/^console\.log.*\/\/ (.*)$/gm)].map(([, output]) => output);

describe("the README's example", () => {
  it("compiles, but for the line that it says does not", () => {
    expect(diagnostics(example)).toEqual([]);
  });

  it.each(backends)("prints what it shows on $name", ({ name }) => {
    const input = ts.transpile(example.replace("tail-opt", name), {
      target: ts.ScriptTarget.ES2022,
    });
    const options = { input, cwd: root, encoding: "utf8", env: { NO_COLOR: "1" } } as const;
    const printed = execFileSync(process.execPath, ["--input-type=module"], options);
    expect(printed.trimEnd().split("\n")).toEqual(shown);
  });
});
