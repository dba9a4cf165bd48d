import { ASYNC } from "../program/effect.js";
import { performing } from "../program/operation.js";
import type { Term } from "../program/term.js";
import type { Unwinding } from "../stack/delimiter.js";
import type { Installed } from "../stack/installed.js";
import type { Request, Witness } from "../stack/request.js";
import type { Journal } from "./journal.js";

const NONE: Journal[] = [];

/** A request as the journals on its way see it: a question that a body asks of the outside. */
export class Question implements Witness {
  /** The journals whose bodies ask it, innermost first. */
  crossed = NONE;
  /** The journals that it has yet to pass, whose bodies do not ask it: a clause outside them does. */
  foreign: Set<Journal> | undefined = undefined;

  /** Whether the clause that it comes from has masked it. */
  private masked = false;

  constructor(private readonly request: Request) {}

  /** The request comes to a journal, whose handler it sees or not, and which serves it or not. */
  cross(journal: Journal, visible: boolean, serves: boolean): void {
    // A journal that stays in `foreign` has served the outside, which `recall` holds against it.
    const foreign = serves ? this.foreign?.has(journal) : this.foreign?.delete(journal);
    if (foreign || !visible) return;
    // An array that is made with its element is smaller than one that has grown.
    if (this.crossed.length === 0) this.crossed = [journal];
    else this.crossed.push(journal);
  }

  vouchFor(other: Request): void {
    const question = questionOf(other);
    question.foreign = new Set([...(question.foreign ?? []), ...this.crossed]);
    if (this.crossed.length > 0 && other.masked > 0) question.masked = true;
  }

  recall(handler: object | undefined): Term | undefined {
    const { crossed, request } = this;
    let oldest = Infinity;
    for (let i = 0; i < crossed.length; i++) {
      const journal = crossed[i];
      journal.ask(request.operation, request.args, oldest > journal.era ? 0 : depthOf(crossed, i));
      oldest = Math.min(oldest, journal.era);
      if (!journal.script) continue;
      const reply = journal.recall(request, handler);
      const last = !journal.script && !journal.fault;
      if (last && (request.clause?.shallow || (handler as Installed).definition.shallow)) {
        // Only a suspension and its resumption take a handler off the stack.
        (handler as Installed).spend();
        request.instead = reply;
        return undefined;
      }
      // The journals further out were not asked, because this one had the reply.
      if (!last) this.crossed = i === 0 ? NONE : crossed.slice(0, i);
      return this.note(reply);
    }
    const { operation, clause } = request;
    const waits = operation.effect === ASYNC;
    // An abort changes nothing in the body until its unwinding gets there: see `note`.
    if (!waits && !this.masked && clause?.kind === "abort") return undefined;
    for (const journal of this.foreign ?? []) {
      // The journal's own handler is outside the body too, but could not resume the clause twice.
      if (
        !waits &&
        journal === (handler as Installed | undefined)?.recorder &&
        clause?.kind !== "multi"
      )
        continue;
      journal.fault ??= waits
        ? "the body served the wait of a tail clause outside it. Handle Async outside that clause's handler."
        : `the body served ${operation.label} for a tail clause outside it. Put that clause's handler inside the multi handler.`;
    }
    return undefined;
  }

  note(given: Term): Term {
    const { crossed } = this;
    const { operation, args } = this.request;
    let reply = given;
    for (let i = crossed.length - 1; i >= 0; i--) reply = crossed[i].note(operation, args, reply);
    if (this.foreign === undefined || reply.type !== "unwind") return reply;
    for (const journal of this.foreign) {
      if (journal === (reply as Unwinding).target.recorder) continue;
      journal.raised = { unwinding: reply, again: performing(operation, args) };
    }
    return reply;
  }
}

/**
 * How many copies of its own body, or of one around it, a journal's body has resumed, one inside
 * another. Copies have one era, and whatever the body has begun has a later one.
 */
function depthOf(crossed: readonly Journal[], index: number): number {
  let depth = 0;
  for (let i = index - 1, limit = crossed[index].era; i >= 0; i--) {
    const { era, isEscort } = crossed[i];
    if (era > limit) continue;
    // The handler of an escorted copy may have left the stack.
    if (!isEscort && crossed.findLastIndex((other) => other.era === era) < index) continue;
    limit = era;
    depth++;
  }
  return depth;
}

export function questionOf(request: Request): Question {
  request.witness ??= new Question(request);
  return request.witness as Question;
}
