import type { Backend } from "@reprise/core";
import { backend as coroutine } from "@reprise/coroutine";
import { backend as cpsTrail } from "@reprise/cps-trail";
import { backend as freeMonad } from "@reprise/free-monad";
import { backend as tailOpt } from "@reprise/tail-opt";

export const backends: readonly Backend[] = [coroutine, freeMonad, cpsTrail, tailOpt];
