import { type Backend, type Computation, type Program, sync } from "@reprise/core";
import { show } from "./show.js";

/** Adds an entry to a case's trace. */
export interface Trace {
  /** Adds it at once, so a replay adds it again. */
  (entry: unknown): void;
  /** Adds it when the computation is reached, and never on replay. */
  sync(entry: unknown): Computation<void>;
}

export function traceTo(entries: unknown[]): Trace {
  const trace = (entry: unknown): void => void entries.push(entry);
  return Object.assign(trace, { sync: (entry: unknown) => sync(() => trace(entry)) });
}

/** How something ended. An error is kept as `"Name: message"`. */
export type Outcome = { returned: unknown } | { threw: unknown };

export function returned(value: unknown): Outcome {
  return { returned: value };
}

export function thrown(error: unknown): Outcome {
  return { threw: error instanceof Error ? String(error) : error };
}

export function outcomeOf(action: () => unknown): Outcome {
  try {
    return returned(action());
  } catch (error) {
    return thrown(error);
  }
}

/** Expects an error of this name whose message has a match for each pattern, in any order. */
export function threw(name: string, ...patterns: RegExp[]): Outcome {
  const lookaheads = patterns.map((pattern) => `(?=.*(?:${pattern.source}))`);
  return { threw: new RegExp(`^${name}: ${lookaheads.join("")}`, "s") };
}

/** An error's name, for a program that catches it. */
export function nameOf(error: unknown): string {
  return error instanceof Error ? error.name : show(error);
}

/** Observes a program's result. */
export function resultOf(program: Program<unknown, never>): (backend: Backend) => unknown {
  return (backend) => backend.run(program);
}

/** Observes what a program traces, followed by its outcome. */
export function traceOf(
  build: (trace: Trace, backend: Backend) => Program<unknown, never>,
  options?: { maxDepth: number },
): (backend: Backend) => unknown[] {
  return (backend) => {
    const entries: unknown[] = [];
    const outcome = outcomeOf(() => backend.run(build(traceTo(entries), backend), options));
    return [...entries, outcome];
  };
}

/** Hands the library what its types rule out, as a JavaScript caller can. */
export function untyped(value: unknown): never {
  return value as never;
}
