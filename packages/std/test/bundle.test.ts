import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, it } from "vitest";

/** What a bundle for browsers keeps of std, given the names that are used. */
async function bundle(names: string): Promise<string> {
  const { outputFiles } = await build({
    stdin: {
      contents: `export { ${names} } from "../dist/index.js";`,
      resolveDir: fileURLToPath(new URL(".", import.meta.url)),
    },
    bundle: true,
    format: "esm",
    external: ["@reprise/core"],
    write: false,
  });
  return outputFiles[0].text.replace(/^import [^;]*;$/gm, "");
}

/** For each part of std, an export and some text that only it brings in. */
const PARTS = {
  withState: "(change)(this.local)",
  backtrack: "progress.finished",
  all: "errors happened together",
  scope: "Nursery",
  channel: "closed and empty",
  toIterable: "untilYield",
  testConsole: "readLine",
  virtualClock: "Timeline",
  seededRandom: "function seededRandom",
  taskTree: "ready to go on",
  playBack: "reprise-recording",
  durable: "reprise-journal",
};

it.each(Object.keys(PARTS))("bundles %s without the other parts", async (name) => {
  const code = await bundle(name);
  const kept = Object.entries(PARTS).filter(([, text]) => code.includes(text));
  expect(kept.map(([part]) => part)).toEqual(
    name === "scope" || name === "durable" ? ["all", name] : [name],
  );
});

it("leaves nothing but the one function that is used", async () => {
  // The build gives each imported or exported name a constant, which is no code of its own.
  const code = (await bundle("reader")).replace(/^var [\w$]+ = [\w$]+;$/gm, "");
  expect(code.match(/^(var|function|class|const|let) \w+/gm)).toEqual(["function reader"]);
});
