import type { Term } from "../program/term.js";
import { Resume } from "../stack/continuation.js";
import type { Unwinding } from "../stack/delimiter.js";
import type { Installed } from "../stack/installed.js";
import type { Request } from "../stack/request.js";
import { Suspension } from "../stack/suspension.js";
import { type Journal, journalOf } from "./journal.js";
import type { Question } from "./question.js";

/** A backend's means to put a body back as it was at an operation, with the very same objects. */
export interface Memory {
  /** Says whether it has. If not, the body is replayed. */
  restore(suspension: MultiSuspension, reply: Term): boolean;
}

/** The suspension for a `multi` clause. Its first resumption uses the frames, and the rest replay. */
export class MultiSuspension<Frames = unknown> extends Suspension<Frames> {
  declare handler: Installed;
  declare request: Request;
  /** Set by `share`: a resumption uses a copy of the frames, and is no replay. */
  shared = false;
  /** For the backend: what it makes those copies from. */
  template: unknown = undefined;
  /** With one, every resumption goes on from the frames, as the first does. */
  memory: Memory | undefined = undefined;
  /** Whether the reply of the coming resumption has this copy's own objects already. */
  private adopted = false;

  constructor(
    backend: string,
    request: Request,
    handler: Installed,
    frames: Frames,
    /** The handler's journal as it was at the operation. */
    readonly journal: Journal = (journalOf(handler) as Journal).pause(),
  ) {
    super(backend, request.operation, handler, frames, request);
  }

  override get multi(): boolean {
    return true;
  }

  protected override use(reply: Term): Term | undefined {
    const { handler, request, shared, journal } = this;
    if (this.mustReplay(reply)) {
      this.used = true;
      this.adopted = false;
      return journal.rerun(handler, this.self.local, request, reply);
    }
    const own = this.adopted ? reply : shared ? this.adopt(reply) : this.note(reply);
    this.adopted = own !== reply;
    if (this.adopted) return new Resume(this, own, "checked");
    this.used = true;
    // Frames that can be shared have no cleanup, so a discard has its answer at once.
    if (shared) return reply.type === "unwind" ? ((reply as Unwinding).value as Term) : undefined;
    handler.self.local = this.self.local;
    if (this.memory === undefined) this.frames = undefined;
    return undefined;
  }

  private mustReplay(reply: Term): boolean {
    if (this.shared) return this.journal.needsReplay(reply);
    if (this.memory === undefined) return this.used;
    return !this.adopted && !this.memory.restore(this, reply);
  }

  /** The copies of shared frames get journals of their own, which note the reply. */
  private adopt(reply: Term): Term {
    const { operation, args, witness } = this.request;
    if (!witness) return this.journal.adopt(operation, args, reply);
    const { crossed } = witness as Question;
    return crossed.reduceRight((own, journal) => journal.adopt(operation, args, own), reply);
  }

  private note(reply: Term): Term {
    const { operation, args, witness } = this.request;
    if (!this.used) this.journal.goOn();
    // A request that has passed no other journal on its way here needs no witness.
    if (witness) return witness.note(reply);
    // A shallow handler has given up its journal.
    const running = journalOf(this.handler) ?? this.journal.copy();
    if (this.handler.spent) running.retire();
    return running.note(operation, args, reply);
  }
}

/** Whether a resumption must put back copies of the delimiters, made with `copyOf`. */
export function isShared<Frames>(
  suspension: Suspension<Frames>,
): suspension is MultiSuspension<Frames> {
  return suspension.multi && (suspension as MultiSuspension).shared;
}
