import { runtime } from "../../tsup.base.js";

const entry = {
  index: "src/index.ts",
  machine: "src/machine.ts",
  internal: "src/internal.ts",
  "async/internal": "src/async/internal.ts",
};
const base = runtime();

// The deprecated entry is made of today's parts, and is published with the types that it had.
export default {
  ...base,
  entry: { ...entry, backend: "src/legacy/index.ts" },
  dts: { ...(base.dts as object), entry: { ...entry, backend: "src/legacy/released.ts" } },
};
