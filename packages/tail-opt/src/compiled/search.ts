// Multi-shot without replay (rule 15). Compiled frames never change, and the undo log can take back
// what has happened to the objects. So a resumption puts the body back as it was at its operation,
// and goes on from there as the first did.
import {
  gifts,
  isPrimitive,
  type Journal,
  journalOf,
  type MultiSuspension,
  replays,
  Stamp,
  tracking,
} from "@reprise/core/internal";
import {
  type Delimiter,
  type Form,
  Installed,
  Mask,
  type Operation,
  type Outcome,
  returning,
  SYNC,
  type Term,
  throwing,
  Under,
} from "@reprise/core/machine";
import type { Host } from "../host.js";
import { innermostMachine } from "../machine.js";
import { type Watcher, watcherOf, watching } from "../recorded.js";
import { type Segment, segmentOf } from "../segment.js";
import { causeOf } from "./causes.js";
import { Choice } from "./choice.js";
import { tailFormOf } from "./clauses.js";
import type { Saved } from "./code.js";
import { BLIND, Heap } from "./heap.js";
import { copyOut, Uncopied } from "./results.js";

/** One run of the body of a `multi` handler, with the resumptions that go on from it. */
export class Search extends Heap implements Watcher {
  /** Whether the code that runs now is the body's, and not that of a clause or a thunk outside. */
  inBody = true;
  /** Whether a resumption is using the objects. It may be waiting for a handler outside. */
  running = true;
  /** Whether any continuation may need the objects again. */
  private remembered = false;
  /** The place of the coming operation, and those of its arguments that nothing else holds. */
  at: string | undefined = undefined;
  spare: unknown[] | undefined = undefined;
  /** The objects of the assignments whose keys are being evaluated. */
  readonly indexed: unknown[] = [];
  readonly journal: Journal;
  readonly segment: Segment;

  constructor(readonly handler: Installed) {
    super();
    this.journal = journalOf(handler) as Journal;
    this.segment = segmentOf(handler);
  }

  /** Whether a resumption can go on in place of the last, with no more than the undo log. */
  get isAtRest(): boolean {
    return !this.running && this.doubt === undefined && this.journal.isPlain;
  }

  admit(term: Form): void {
    if (!this.inBody || this.doubt !== undefined) return;
    const { type } = term;
    if (type === "compiled") this.enters((term.item as Saved).code);
    else if (type === "map" || type === "flatMap") this.calls(term.item, undefined, this.at);
    else if (type === "delimit") this.admitDelimiter(term.item);
    else if (type === "clause" || type === "resume") this.doubts("handler", this.at);
    else if (type === "generator" || type === "trap") this.doubts("uncompiled", this.at, term.item);
    else if (type === "defer" && typeof term.self === "function")
      this.calls(term.self, undefined, this.at);
    else if (type === "call" || (type === "defer" && Stamp.on(term.callee) === undefined))
      this.doubts("uncompiled", this.at, term.callee, term.callee.name || undefined);
  }

  asks(operation: Operation, args: unknown[]): boolean {
    const isKnown = this.inBody && this.doubt === undefined && operation !== SYNC;
    const givesNothing = isKnown && this.areOutside(args);
    if (isKnown && !givesNothing) {
      for (const one of args)
        if (!this.mayGive(one)) this.doubts("argument", this.at, one, operation.label);
    }
    this.leaveBody();
    return givesNothing;
  }

  /** The body asks its own handler. This says whether the search stays plain, with nothing to note. */
  stops(operation: Operation, args: unknown[]): boolean {
    const isPlain = this.areOutside(args) && this.journal.isPlain;
    if (isPlain) this.leaveBody();
    else this.journal.ask(operation, args);
    return isPlain;
  }

  answered(): void {
    this.inBody = true;
  }

  remember(suspension: MultiSuspension<Segment>): void {
    const { request, frames } = suspension;
    const isShallow = request.clause?.shallow || this.handler.definition.shallow;
    if (isShallow || request.dependencies?.sources.size || this.handler.holding?.size)
      this.doubts("handler");
    if (!this.isSound(suspension)) return;
    new Choice(this, request.operation, request.args).serve(suspension, frames as Segment);
  }

  /** The body has stopped, and may go on from there any number of times. */
  pause(): void {
    this.stretch = undefined;
    this.running = false;
    this.remembered = true;
  }

  /** Whether to go back to a suspension gives what a replay would. */
  canRewind(suspension: MultiSuspension, reply: Term): boolean {
    if (!this.isSound(suspension)) return false;
    if (!this.running && !(suspension.used && suspension.journal.needsReplay(reply))) return true;
    replays.causes.set(suspension.journal, [causeOf(this.running ? "busy" : "gift")]);
    return false;
  }

  returnTo({ latest, self }: Choice): void {
    this.running = true;
    this.log.goTo(latest);
    // The return clause of an earlier resumption may still be using the last one.
    this.handler.self = { local: self.local };
  }

  release(outcome: Outcome): Outcome {
    this.running = false;
    this.stretch = undefined;
    const { type, value } = outcome;
    if (type === "unwind" || isPrimitive(value) || !this.remembered || this.doubt) return outcome;
    const { onReturn } = this.handler.definition;
    if (type === "return" && onReturn && (Stamp.on(onReturn) as number) & BLIND) return outcome;
    const copy = copyOut(value, this);
    if (copy instanceof Uncopied) this.doubts("result", this.at, copy.value);
    if (this.doubt || copy === value) return outcome;
    return type === "return" ? returning(copy) : throwing(copy);
  }

  private areOutside(values: unknown[]): boolean {
    for (let i = 0; i < values.length; i++) {
      if (isPrimitive(values[i])) continue;
      if (this.spare !== undefined || !this.isOutside(values[i])) return false;
    }
    return true;
  }

  private leaveBody(): void {
    this.inBody = false;
    this.at = this.spare = undefined;
  }

  /** Whether nothing has raised a doubt. If something has, the report of a replay will tell. */
  private isSound({ journal }: MultiSuspension): boolean {
    if (this.journal.opaque) this.doubts("gift");
    if (this.journal.fault !== undefined) this.doubts("handler");
    if (this.doubt === undefined) return true;
    if (replays.watchers.size > 0) replays.causes.set(journal, [this.doubt]);
    return false;
  }

  private admitDelimiter(delimiter: Delimiter): void {
    if (delimiter instanceof Mask || delimiter instanceof Under) return;
    const definition = delimiter instanceof Installed ? delimiter.definition : undefined;
    if (!definition || definition.multi || definition.shallow || definition.otherwise) {
      this.doubts("handler", this.at);
      return;
    }
    this.calls(definition.init, undefined, this.at);
    this.calls(definition.onReturn, undefined, this.at);
    for (const row of definition.clauses) {
      for (const { kind, run, shallow } of row) {
        if (kind === "control" && (shallow || !tailFormOf(run))) this.doubts("handler", this.at);
        else if (kind !== "forward") this.calls(run, undefined, this.at);
      }
    }
  }

  /** A handler may keep or change an argument, so it can have only what the body has no way to. */
  private mayGive(value: unknown): boolean {
    if (!this.spare?.includes(value)) return this.isOutside(value);
    if (typeof value === "function") return true;
    const object = value as object;
    if (!Object.values(object).every((held) => this.mayGive(held))) return false;
    Stamp.put(object, null);
    gifts.add(object);
    return true;
  }
}

/** The search whose body is running on a host, unless it has nothing more to lose. */
export function searchAt(on: Host): Search | undefined {
  const { recording } = on.top.context;
  if (recording === undefined) return undefined;
  const search = watcherOf(recording) as Search | undefined;
  return search?.inBody && search.doubt === undefined ? search : undefined;
}

export function searchHere(): Search | undefined {
  const machine = innermostMachine();
  return machine === undefined ? undefined : searchAt(machine);
}

export function watchSearches(): void {
  watching.begin = (handler) => new Search(handler);
  tracking.calling = (callee) => searchHere()?.calls(callee, undefined);
}
