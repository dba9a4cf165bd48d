import { type Async, type Backend, type Computation, type Program, wait } from "@reprise/core";
import { returned, type Trace, thrown, traceTo } from "./observe.js";

/** What an asynchronous program under test may use. */
export interface Scene {
  readonly trace: Trace;
  /** Waits until the script settles this name. Traces `wait name`, and `name aborted` if it is. */
  until(name: string): Computation<string, typeof Async>;
  /** Aborts the run's signal, with the reason `"cancelled"`. */
  cancel(): void;
}

type Cue = "cancel" | `resolve ${string}` | `reject ${string}`;

/**
 * Observes a program under `runAsync` while a script settles its waits, one cue each time the
 * program has come to rest. The trace has the cues and the outcome in the order they happened.
 * A wait resolves to its name in capitals, and rejects with its name.
 */
export function play(
  script: readonly Cue[],
  build: (scene: Scene) => Program<unknown, typeof Async>,
): (backend: Backend) => Promise<unknown[]> {
  return async (backend) => {
    const entries: unknown[] = [];
    const trace = traceTo(entries);
    const controller = new AbortController();
    const cancel = (): void => controller.abort("cancelled");
    const actions = new Map<string, () => void>([["cancel", cancel]]);
    const until = (name: string): Computation<string, typeof Async> =>
      wait((signal) => {
        trace(`wait ${name}`);
        if (signal.aborted) trace(`${name} aborted`);
        signal.addEventListener("abort", () => trace(`${name} aborted`));
        return new Promise<string>((resolve, reject) => {
          actions.set(`resolve ${name}`, () => resolve(name.toUpperCase()));
          actions.set(`reject ${name}`, () => reject(name));
        });
      });

    backend
      .runAsync(build({ trace, until, cancel }), { signal: controller.signal })
      .then(returned, thrown)
      .then(trace);
    for (const cue of script) {
      await rest();
      const action = actions.get(cue);
      trace(action ? cue : `no wait to ${cue}`);
      action?.();
    }
    await rest();
    return entries;
  };
}

/** Lets promise jobs run: many more turns than any step of a script needs, and no timer. */
async function rest(): Promise<void> {
  for (let turn = 0; turn < 200; turn++) await undefined;
}
