// Where the body of a search stands at a `multi` operation. For a clause that only ever calls its
// `k`, this is the `k`. The general form of a continuation takes longer to make than such a clause
// takes to run, so it is made only if something needs it.
import {
  type Entry,
  type FrameNode,
  type Memory,
  MultiSuspension,
  Request,
} from "@reprise/core/internal";
import type { Clause, Installed, Operation, Term } from "@reprise/core/machine";
import { NAME } from "../machine.js";
import type { Segment } from "../segment.js";
import type { Search } from "./search.js";
import { survey } from "./survey.js";
import type { Change } from "./undo-log.js";

export class Choice implements Memory {
  readonly top: FrameNode | undefined;
  readonly size: number;
  readonly latest: Change | undefined;
  readonly record: Entry | undefined;
  /** `this` in the clause. */
  self: Installed["self"];
  used = false;
  general: MultiSuspension | undefined = undefined;
  /** Each puts back a segment that the body has added, such as that of a handler of its own. */
  private layers: (() => void)[] | undefined = undefined;

  constructor(
    readonly search: Search,
    readonly operation: Operation,
    private readonly args: unknown[],
  ) {
    const { top, size } = search.segment.frames;
    this.top = top;
    this.size = size;
    this.latest = search.log.latest;
    this.record = search.journal.record;
    this.self = { local: search.handler.self.local };
    survey(top);
    search.pause();
  }

  /** The choice of a continuation in the general form, if it can go on as any other does. */
  static of(suspension: MultiSuspension): Choice | undefined {
    const { memory, request, ended, detached } = suspension;
    if (!(memory instanceof Choice) || memory.layers || request.witness) return undefined;
    memory.self = suspension.self;
    return ended === false || detached ? memory : undefined;
  }

  /** Becomes the memory of a continuation in the general form. */
  serve(general: MultiSuspension, innermost: Segment): MultiSuspension {
    for (let at = innermost; at !== this.search.segment; at = at.parent as Segment) {
      this.layers ??= [];
      this.layers.push(layerOf(at));
    }
    general.memory = this;
    this.general = general;
    return general;
  }

  get suspension(): MultiSuspension {
    if (this.general !== undefined) return this.general;
    const { handler, segment, journal } = this.search;
    const request = new Request(this.operation, this.args);
    request.clause = handler.clauseFor(this.operation) as Clause;
    const made = new MultiSuspension(NAME, request, handler, segment, journal.asAt(this.record));
    made.self = this.self;
    made.used = this.used;
    return this.serve(made, segment);
  }

  /** Takes the objects back, and notes a value. That is all that a search which `isAtRest` needs. */
  goOn(reply: Term): void {
    const { search, general } = this;
    this.used = true;
    if (general !== undefined) general.used = true;
    search.inBody = true;
    search.journal.goOnFrom(this.record, this.operation, this.args, reply);
    search.returnTo(this);
  }

  restore(suspension: MultiSuspension, reply: Term): boolean {
    const { search } = this;
    if (!search.canRewind(suspension, reply)) return false;
    search.journal.returnTo(suspension.journal);
    search.returnTo(this);
    search.segment.frames.reset(this.top, this.size);
    search.segment.parent = undefined;
    if (this.layers !== undefined) for (const putBack of this.layers) putBack();
    return true;
  }
}

function layerOf(segment: Segment): () => void {
  const { frames, parent } = segment;
  const { top, size } = frames;
  const { self } = segment.delimiter as Partial<Installed>;
  const local = self?.local;
  survey(top);
  return () => {
    frames.reset(top, size);
    segment.parent = parent;
    if (self !== undefined) self.local = local;
  };
}
