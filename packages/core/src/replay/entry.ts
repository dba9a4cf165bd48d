// What a journal records, and how a replay compares its own questions with that.
import { describe } from "../program/misuse.js";
import { type Operation, SYNC } from "../program/operation.js";
import type { Term } from "../program/term.js";
import type { Unwinding } from "../stack/delimiter.js";
import type { Installed } from "../stack/installed.js";
import { isPrimitive } from "./contents.js";

export interface Asked {
  readonly operation: Operation;
  readonly args: unknown[];
}

/** The moments at which a body set off, and at which it was refused something that is used up. */
export type Stretch = readonly [from: number, to: number];

/** One question and its reply. Copies of a continuation share the entries that they have in common. */
export class Entry implements Asked {
  constructor(
    readonly operation: Operation,
    readonly args: unknown[],
    readonly reply: Term,
    /** Whether the reply unwinds to the journal's own handler, and so in a replay to its copy. */
    readonly own: boolean,
    readonly previous: Entry | undefined,
    /** For the journal: the `Stretch` of a refusal, or the `Exchange` of an operation with objects. */
    readonly detail?: object | undefined,
  ) {}

  /** The entry as the replay under `copy` needs it. */
  for(copy: Installed): Entry {
    if (!this.own) return this;
    const reply = copy.unwind((this.reply as Unwinding).value);
    return new Entry(this.operation, this.args, reply, true, undefined, this.detail);
  }
}

/** Whether it is the term of `usedUp`. */
export function isRefusal(operation: Operation, args: unknown[]): boolean {
  return operation === SYNC && args.length === 3;
}

/** Whether the recorded run was refused here too, and did not make the one use that there was. */
export function wasRefused(
  { operation, args, detail }: Entry,
  [, cause, usedAt]: unknown[],
): boolean {
  if (!isRefusal(operation, args) || args[1] !== cause) return false;
  const [from, to] = detail as Stretch;
  return (usedAt as number) < from || (usedAt as number) > to;
}

/** Objects are not compared: each copy of the body makes its own, which `Twins` pairs. */
export function isSame({ operation, args }: Asked, request: Asked): boolean {
  if (operation !== request.operation || args.length !== request.args.length) return false;
  for (let i = 0; i < args.length; i++) {
    const recorded = args[i];
    const asked = request.args[i];
    if (!Object.is(recorded, asked) && (isPrimitive(recorded) || isPrimitive(asked))) return false;
  }
  return true;
}

export function show({ operation, args }: Asked): string {
  return `${operation.label}(${args.map(describe).join(", ")})`;
}
