import { limit } from "./limits.js";
import type { Abort, Captured, Env, Frame, Installed, Outcome, Stack } from "./state.js";

type Cell = Installed | Captured;

/**
 * Rule 13: the same frames, with their own handlers, locals and continuations. A cell is theirs if
 * its handler or its clause is among them; any other came from outside, and is shared.
 */
export function copy(stack: Stack): Stack {
  const twins = new Map<Cell, Cell>();

  function claim(frames: Stack | undefined): void {
    limit("cellsInOneCopy", twins.size);
    for (const frame of frames ?? []) {
      if (frame.kind === "handler") {
        const { installed } = frame;
        twins.set(installed, { ...installed });
        if (typeof installed.flaw === "object") claim(installed.flaw.partial);
      } else if (frame.kind === "clause") {
        twins.set(frame.k, { ...frame.k });
        claim(frame.k.frames);
        claim(frame.k.template);
      }
    }
  }

  const twin = <C extends Cell>(cell: C): C => (twins.get(cell) as C | undefined) ?? cell;

  const env = ({ values, continuations, self }: Env): Env => ({
    values,
    continuations: Object.fromEntries(
      Object.entries(continuations).map(([name, k]) => [name, twin(k)]),
    ),
    self: self && twin(self),
  });

  function outcome<O extends Outcome | Abort>(old: O): O {
    if (old.kind === "resumption") return { ...old, k: twin(old.k) };
    if (old.kind === "unwind") return { ...old, target: twin(old.target), next: outcome(old.next) };
    return old;
  }

  function frame(old: Frame): Frame {
    if ("env" in old) return { ...old, env: env(old.env) };
    if ("installed" in old) return { ...old, installed: twin(old.installed) };
    if (old.kind === "pending") return { ...old, pending: outcome(old.pending) };
    if (old.kind === "clause") return { ...old, k: twin(old.k) };
    if (old.kind === "stranded") return { ...old, targets: old.targets.map(twin) };
    return old;
  }

  claim(stack);
  for (const cell of twins.values()) {
    if ("handler" in cell) {
      const { flaw } = cell;
      cell.env = env(cell.env);
      cell.borrowed = cell.borrowed.map(({ k, local }) => ({ k: twin(k), local }));
      if (typeof flaw === "object") cell.flaw = { ...flaw, partial: flaw.partial?.map(frame) };
    } else {
      cell.frames = cell.frames?.map(frame);
      cell.template = cell.template?.map(frame);
    }
  }
  return stack.map(frame);
}
