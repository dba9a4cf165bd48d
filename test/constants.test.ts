// The step of the build that makes a module's top-level names constants.
import fc from "fast-check";
import { expect, it } from "vitest";
import { withConstants } from "../scripts/bundling/constants.js";

const urlOf = (code: string) => `data:text/javascript,${encodeURIComponent(code)}`;
const rewritten = (code: string) => withConstants(code).toString();

const CHANGES = [
  "",
  "NAME++;",
  "NAME += 2;",
  "[NAME] = [7];",
  "({ a: NAME } = { a: 8 });",
  "for (NAME of [9]);",
  "for (NAME in { key: 0 });",
  "NAME &&= 10;",
];

const variable = fc.record({
  value: fc.constantFrom("", " = 1", " = given", " = other + 1"),
  change: fc.constantFrom(...CHANGES),
  exports: fc.nat(2),
});

it("keeps what a module exports and does", async () => {
  const library = "var one = 3;\nfunction two() {}\nexport { one as given, one, two };";
  const property = fc.asyncProperty(fc.array(variable, { maxLength: 5 }), async (variables) => {
    const names = variables.map((_, i) => `v${i}`);
    const aliases = variables.flatMap(({ change, exports }, i) =>
      change ? [] : [`v${i}`, `v${i} as w${i}`].slice(0, exports),
    );
    const moduleOver = (imported: string) => `
      import { given, one as other, two } from "${urlOf(imported)}";
      ${variables.map(({ value }, i) => `var v${i}${value};`).join("\n")}
      function go() {
        ${variables.map(({ change }, i) => change.replace("NAME", names[i])).join(" ")}
        return [${names}];
      }
      export { ${["go", "other as passed", "two", ...aliases]} };`;
    const codes = [moduleOver(library), rewritten(moduleOver(rewritten(library)))];
    const [before, after] = await Promise.all(
      codes.map(async (code) => {
        const { go, two, ...rest } = await import(/* @vite-ignore */ urlOf(code));
        return [go(), go(), go.name, two.name, rest];
      }),
    );
    expect(after).toEqual(before);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

it("makes constants of what never changes, and moves no line", () => {
  const code = 'import { a } from "a";\nvar b = a;\nvar c = 0;\nc++;\nexport { b };';
  expect(rewritten(code).split("\n")).toEqual([
    'import { a as a$in } from "a"; const a = a$in;',
    "const b = a;",
    "var c = 0;",
    "c++;",
    "const b$out = b; export { b$out as b };",
  ]);
});

it("refuses an exported variable that changes", () => {
  expect(() => rewritten("var n = 0; function up() { n++; } export { n, up };")).toThrow(
    "n is exported and assigned to",
  );
});
