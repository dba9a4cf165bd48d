import { copyFile } from "node:fs/promises";
import type { Options } from "tsup";
import { constants } from "./scripts/bundling/constants.js";
import { notices } from "./scripts/bundling/notices.js";
import { peers } from "./scripts/bundling/peers.js";
import { type Patches, thirdParties } from "./scripts/bundling/third-parties.js";

/** How every package is built. Splitting keeps one copy of the code that two entries share. */
export function library(...entry: string[]): Options {
  return {
    entry,
    format: "esm",
    splitting: true,
    dts: { compilerOptions: { stripInternal: true } },
    sourcemap: true,
    clean: true,
    // Deno knows Node's modules only by their `node:` names.
    removeNodeProtocol: false,
    // npm packs a licence only from the package's own folder.
    onSuccess: () => copyFile("../../LICENSE", "LICENSE"),
  };
}

/** For the packages that programs run on. */
export function runtime(...entry: string[]): Options {
  return { ...library(...entry), plugins: [constants] };
}

/**
 * A tool's declarations are written with no check of its types, which would take most of its build.
 * `npm run typecheck` checks it with the same options.
 */
export function toolDeclarations(...entry: string[]): Options["dts"] {
  return { entry, compilerOptions: { stripInternal: true, noCheck: true } };
}

/** For a tool that ships the development dependencies that it imports. `timed` are not bundled. */
export function bundling(patches: Patches = {}, timed: readonly string[] = []): Options {
  const copied = new Set<string>();
  return { esbuildPlugins: [peers(timed, copied), thirdParties(patches), notices(copied)] };
}
