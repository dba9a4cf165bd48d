import type { Options } from "tsup";
import { library } from "../../tsup.base.js";

export default {
  ...library(),
  // The harness starts dist/worker.js by its place beside the other files.
  entry: { index: "src/index.ts", cli: "src/cli.ts", worker: "src/harness/worker.ts" },
  dts: { entry: "src/index.ts" },
  // tsup bundles optional dependencies unless it is told not to.
  external: ["effect", "effection"],
  target: "node20",
} satisfies Options;
