import type { Backend } from "@reprise/core";
import { backendSystem } from "./backend.js";
import type { System } from "./system.js";

export interface SystemEntry {
  readonly name: string;
  readonly kind: "backend" | "peer" | "baseline";
  readonly summary: string;
  /** The package that holds it. A peer's is optional. */
  readonly package?: string;
  /** Systems load on demand, so that a measuring process holds only its own. */
  load(): Promise<System>;
}

function backend(
  name: string,
  summary: string,
  load: () => Promise<{ backend: Backend }>,
): SystemEntry {
  return {
    name,
    kind: "backend",
    summary,
    package: `@reprise/${name}`,
    load: async () => backendSystem((await load()).backend),
  };
}

export const SYSTEMS: readonly SystemEntry[] = [
  backend("coroutine", "Handlers as stackful coroutines", () => import("@reprise/coroutine")),
  backend("free-monad", "Handlers as folds over a tree", () => import("@reprise/free-monad")),
  backend("cps-trail", "Multi-prompt CPS with a trail", () => import("@reprise/cps-trail")),
  backend("tail-opt", "Evidence passing, tail clauses in place", () => import("@reprise/tail-opt")),
  {
    name: "effect",
    kind: "peer",
    summary: "Effect, with gen, fnUntraced, Ref, services and queues",
    package: "effect",
    load: async () => (await import("./effect.js")).system,
  },
  {
    name: "effection",
    kind: "peer",
    summary: "Effection, with contexts, tasks and queues",
    package: "effection",
    load: async () => (await import("./effection.js")).system,
  },
  {
    name: "textbook-free",
    kind: "baseline",
    summary: "The thesis's opponent: a textbook free monad, with programs written in binds",
    load: async () => (await import("./textbook-free.js")).system,
  },
  {
    name: "native",
    kind: "baseline",
    summary: "The limit: loops, recursion, exceptions and recursive generators",
    load: async () => (await import("./native.js")).system,
  },
];

export const BACKENDS: readonly SystemEntry[] = SYSTEMS.filter(({ kind }) => kind === "backend");
