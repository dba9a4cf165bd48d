export type { Workload } from "./harness/module-workloads.js";
