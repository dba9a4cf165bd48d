// The members that 0.1.0 had on objects which core makes, and which have other names today.
import type { Clause } from "../program/definition.js";
import type { Term } from "../program/term.js";
import { Entry } from "../replay/entry.js";
import { Journal } from "../replay/journal.js";
import { ClauseFrame } from "../stack/clause-frame.js";
import { Delimiter, type Outcome } from "../stack/delimiter.js";
import { absorbs, endsWith, type Frame } from "../stack/frame.js";
import { Installed } from "../stack/installed.js";
import type { Request } from "../stack/request.js";
import { type Capture, captureOf } from "./capture.js";
import { stops } from "./request.js";

/** Core must not have the name for a member of its own, which this would replace for every backend. */
function add(prototype: object, key: string, member: PropertyDescriptor): void {
  if (key in prototype) throw new Error(`Core's "${key}" has the name of a member of 0.1.0.`);
  Object.defineProperty(prototype, key, { ...member, enumerable: false });
}

function alias(owner: { prototype: object }, released: string, current: string): void {
  add(owner.prototype, released, {
    get(this: Record<string, unknown>): unknown {
      return this[current];
    },
    set(this: Record<string, unknown>, value: unknown): void {
      this[current] = value;
    },
  });
}

function extend<T extends object>(owner: { prototype: T }, members: object & ThisType<T>): void {
  for (const [key, member] of Object.entries(Object.getOwnPropertyDescriptors(members))) {
    add(owner.prototype, key, member);
  }
}

export function addMembers(): void {
  alias(Delimiter, "held", "holding");
  alias(Delimiter, "journal", "recorder");
  alias(Installed, "home", "place");
  alias(Journal, "epoch", "era");
  alias(Entry, "outcome", "reply");
  extend(Delimiter, {
    serves(request: Request): boolean {
      return stops(this, request);
    },
  });
  extend(Installed, {
    abort({ run }: Clause, args: unknown[]): Term {
      return this.reply({ kind: "abort", run }, args);
    },
  });
  extend(Journal, {
    endedEarly(outcome: Outcome): Outcome | undefined {
      return this.ended(outcome);
    },
  });
  extend(ClauseFrame, {
    get capture(): Capture {
      return captureOf((this as unknown as ClauseFrame).suspension);
    },
    enter(top: Frame | undefined, delimiter: Delimiter | undefined): boolean {
      if (delimiter) captureOf(this.suspension).hold(delimiter);
      return absorbs(this, top, undefined);
    },
    endsWith(resumed: Capture): boolean {
      return endsWith({ kind: "clause", item: this }, resumed.inner);
    },
  });
}
