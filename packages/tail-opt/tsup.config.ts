import { runtime } from "../../tsup.base.js";

export default runtime("src/index.ts", "src/runtime.ts");
