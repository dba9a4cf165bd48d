import type { Backend } from "@reprise/core";

const names = ["coroutine", "free-monad", "cps-trail", "tail-opt"];

export const backends: Backend[] = await Promise.all(
  names.map(async (name) => (await import(`@reprise/${name}`)).backend),
);
