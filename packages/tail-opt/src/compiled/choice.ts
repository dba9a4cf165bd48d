// Where the body of a search stands at a `multi` operation. For a clause that only ever calls its
// `k`, this is the `k`. The general form of a continuation takes longer to make than such a clause
// takes to run, so it is made only if something needs it.
import { type Entry, type FrameNode, MultiSuspension, Request } from "@reprise/core/internal";
import type { Clause, Installed, Operation } from "@reprise/core/machine";
import { NAME } from "../machine.js";
import { type Search, Snapshot } from "./search.js";
import type { Change } from "./undo-log.js";

export class Choice {
  used = false;
  general: MultiSuspension | undefined = undefined;

  constructor(
    readonly search: Search,
    readonly top: FrameNode | undefined,
    readonly size: number,
    readonly latest: Change | undefined,
    readonly record: Entry | undefined,
    readonly operation: Operation,
    readonly args: unknown[],
    /** `this` in the clause. */
    readonly self: Installed["self"],
  ) {}

  /** A continuation that has the general form already, if it can go on as a choice does. */
  static of(suspension: MultiSuspension): Choice | undefined {
    const { memory, journal, operation, request, self } = suspension;
    if (!(memory instanceof Snapshot) || memory.outer || request.witness) return undefined;
    if (suspension.ended !== false && !suspension.detached) return undefined;
    const { search, top, size, latest } = memory;
    const choice = new Choice(
      search,
      top,
      size,
      latest,
      journal.record,
      operation,
      request.args,
      self,
    );
    choice.general = suspension;
    return choice;
  }

  use(): void {
    this.used = true;
    if (this.general !== undefined) this.general.used = true;
  }

  get suspension(): MultiSuspension {
    if (this.general !== undefined) return this.general;
    const { search, operation } = this;
    const { handler, segment } = search;
    const request = new Request(operation, this.args);
    request.clause = handler.clauseFor(operation) as Clause;
    const journal = search.journal.asAt(this.record);
    const made = new MultiSuspension(NAME, request, handler, segment, journal);
    made.memory = new Snapshot(search, this.latest, segment, this.top, this.size);
    made.self = this.self;
    made.used = this.used;
    this.general = made;
    return made;
  }
}
