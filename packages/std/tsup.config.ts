import { runtime } from "../../tsup.base.js";

// Bundling the declarations drops the reference in resource.ts, which declares `Disposable`.
export default {
  ...runtime("src/index.ts"),
  dts: { banner: '/// <reference lib="esnext.disposable" />' },
};
