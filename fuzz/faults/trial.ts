// One batch, in a process of its own, since a fault can make a backend loop for ever. It writes a
// dot for each program that agrees, and then its verdict.
import { writeSync } from "node:fs";
import { generators } from "../generators.js";
import { readOptions } from "../options.js";

Error.stackTraceLimit = 0;

const { programs, seed, ...options } = readOptions({ programs: 1, seed: 0 });
const { difference } = await generators[options.generators[0]]({
  programs,
  seed,
  shrink: false,
  onProgress: () => writeSync(1, "."),
});
writeSync(1, difference ? "differs" : "agrees");
