import { lambdaAc, toLambdaAc } from "./coroutines/ac-machine.js";
import { cek } from "./coroutines/cek-machine.js";
import type { Machine, Translation } from "./language/machine.js";
import { fineGrain, reference } from "./tutorial/reference.js";

/** Every machine that needs no backend. The first is the reference. */
export const machines: readonly Machine[] = [reference, cek, lambdaAc];

export const translations: readonly Translation[] = [fineGrain, toLambdaAc];
