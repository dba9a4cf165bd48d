import type { Backend } from "@reprise/core";
import { backend as coroutine } from "@reprise/coroutine";
import { backend as cpsTrail } from "@reprise/cps-trail";
import { backend as freeMonad } from "@reprise/free-monad";
import { backend as tailOpt } from "@reprise/tail-opt";
import { describe } from "vitest";

export const backends: Backend[] = [coroutine, freeMonad, cpsTrail, tailOpt];

export function onEveryBackend(title: string, suite: (backend: Backend) => void): void {
  describe.each(backends)(`${title}, on $name`, suite);
}
