import type { Machine, Translation } from "./language/machine.js";

/** Every machine that needs no backend. The first is the reference. */
export const machines: readonly Machine[] = [];

export const translations: readonly Translation[] = [];
