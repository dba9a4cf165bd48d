// The general path: a stack of segments, each with its evidence. Most terms never get here,
// because in-place.ts evaluates them inside the `yield*`.
import { type Place, type Start, suspend, WAIT } from "@reprise/core/async/internal";
import {
  type AnyGenerator,
  captures,
  evaluateInPlace,
  keepHeap,
  leaving,
  type MultiSuspension,
  performRecorded,
  yielded,
} from "@reprise/core/internal";
import {
  absorbs,
  attempt,
  type Delimiter,
  deliver,
  endsWith,
  expand,
  type Form,
  type Frame,
  formOf,
  type Installed,
  isOutcome,
  Nesting,
  type Operation,
  type Outcome,
  overflow,
  performInFull,
  type Request,
  type Resume,
  returning,
  type Stack,
  Suspension,
  SYNC,
  survives,
  type Term,
  throwing,
  UNIT,
  Under,
} from "@reprise/core/machine";
import { evidenceFor, holding, ROOT } from "./context.js";
import { type CompiledFrame, Host, ROOM, takeOnto } from "./host.js";
import { inPlace, shortened } from "./in-place.js";
import { soleRecording, watcherOf, watching } from "./recorded.js";
import { relocate, type Segment, segmentOf } from "./segment.js";
import { shareFixed, type Template } from "./template.js";

export const NAME = "tail-opt";

/** A run inside another has only the native stack that the outer one has left. */
let innermost: Machine | undefined;

export function innermostMachine(): Machine | undefined {
  return innermost;
}

/** A new machine is young to V8's collector, which makes each store into it cheaper. */
export function evaluate(program: Term, maxDepth: number, machine = new Machine(ROOM)): Outcome {
  const outer = innermost;
  machine.maxDepth = maxDepth;
  machine.room = machine.fullRoom = outer?.room ?? ROOM;
  evaluateInPlace(machine);
  innermost = machine;
  try {
    return machine.evaluate(program);
  } finally {
    innermost = outer;
  }
}

let idle: Machine | undefined;

/** For `runAsync`, which evaluates from each wait to the next. That is too short for a new machine. */
export function evaluateStretch(program: Term, maxDepth: number): Outcome {
  const machine = idle ?? new Machine(ROOM);
  idle = undefined;
  const outcome = evaluate(program, maxDepth, machine);
  machine.top.context = ROOT;
  machine.spare = undefined;
  idle = machine;
  return outcome;
}

export class Machine extends Host implements Stack<Segment> {
  readonly backend = NAME;
  /** The last segment of a `multi` handler whose body has ended, for the next copy to use. */
  spare: Segment | undefined = undefined;
  maxDepth = 0;
  /** The `room` that there is when nothing runs in place, and the stack is not deep. */
  fullRoom = ROOM;

  iterate(term: Term): Iterator<unknown> {
    return inPlace(term, this);
  }

  evaluate(program: Term): Outcome {
    for (let next = program; ; ) {
      try {
        const { frames, delimiter, parent } = this.top;
        const term = formOf(next);
        if (!isOutcome(term)) {
          next = this.step(term);
        } else if (frames.top !== undefined) {
          const frame = frames.top;
          // A `finally` block becomes cleanup only once it has come back to the machine.
          if (term.type === "unwind") this.room = 0;
          else this.leaveRoom(this.top.depth);
          if (frame.kind === "compiled") {
            frames.pop();
            next = this.goOn(frame.item as CompiledFrame, term);
          } else if (frame.kind === "generator" && term.type === "return") {
            next = this.drive(frame.item, term.value);
          } else {
            next = deliver(frame, term);
            if (!survives(frame, term, next)) frames.pop();
          }
        } else if (delimiter === undefined) {
          return term;
        } else {
          // An unwinding that aimed at the handler may outlive it, and must not keep the stack.
          this.top.parent = undefined;
          const watcher = watcherOf(delimiter);
          if (delimiter.recorder !== undefined && watcher === undefined) this.spare = this.top;
          this.top = parent as Segment;
          next = delimiter.leave(watcher === undefined ? term : watcher.release(term));
        }
      } catch (error) {
        next = throwing(error);
      }
    }
  }

  private leaveRoom(depth: number): void {
    const left = this.maxDepth - depth;
    this.room = left < this.fullRoom ? Math.max(left, 0) | 0 : this.fullRoom;
  }

  /** Runs the generator on top, for as long as its operations come straight back, with no dispatch. */
  private drive(generator: AnyGenerator, first: unknown): Term {
    const { top } = this;
    for (let value = first; ; ) {
      let step: IteratorResult<unknown>;
      try {
        step = generator.next(value);
      } catch (error) {
        leaving(error, generator);
        top.frames.pop();
        throw error;
      }
      if (step.done) {
        top.frames.pop();
        return returning(step.value);
      }
      const term = formOf(yielded(step.value));
      if (term.type !== "perform") return term;
      const next = formOf(this.perform(term.callee, term.args));
      if (next.type !== "resume" || next.how !== undefined) return next;
      value = next.value;
    }
  }

  /** Runs a compiled frame that is not on the stack, and pushes the frames that it leaves. */
  private goOn(frame: CompiledFrame, outcome: Outcome): Term {
    return frame.goOn(this, outcome) ?? this.within(takeOnto(this.top.frames, this));
  }

  /** `next`, unless the stack has grown too deep. */
  private within(next: Term): Term {
    return this.top.depth > this.maxDepth ? overflow(this.maxDepth) : next;
  }

  private step(term: Exclude<Form, Outcome>): Term {
    const { top, maxDepth } = this;
    if (term.type !== "perform") watcherOf(top.context.recording)?.admit(term);
    switch (term.type) {
      case "perform": {
        const next = formOf(this.perform(term.callee, term.args));
        return next.type === "resume" && next.how === undefined ? next.reply : next;
      }
      case "resume":
        return this.resume(term);
      case "call":
        top.frames.push("generator", term.callee.apply(term.self, term.args));
        return this.within(UNIT);
      case "delimit":
        this.top = top.nest(term.item);
        if (term.item.recorder !== undefined)
          keepHeap(term.item, watching.begin?.(term.item as Installed));
        return term.body;
      case "handle":
      case "mask":
      case "defer":
        return top.depth > maxDepth ? overflow(maxDepth) : expand(term, this);
      case "clause":
        if (absorbs(term.item, top.frames.top, top.delimiter)) top.frames.pop();
        top.frames.push("clause", term.item);
        if (term.item.suspension.request?.dependencies?.holder !== undefined) {
          top.context = holding(top.delimiter as Delimiter, top.context);
        }
        return term.item.length > maxDepth ? overflow(maxDepth) : term.body;
      default:
        if (term.type === "compiled" && term.body === UNIT && top.depth < maxDepth) {
          this.leaveRoom(top.depth + 1);
          return this.goOn(term.item as CompiledFrame, UNIT);
        }
        top.frames.push(term.type, term.item);
        return this.within(term.body);
    }
  }

  /** If the result is a plain `k(value)`, that has been carried out. */
  private perform(operation: Operation, args: unknown[]): Term {
    const { place, waiter } = this.top.context;
    const goesToRun = operation === WAIT && waiter !== undefined && waiter.handler === place?.root;
    if (goesToRun) return suspend(this, place, args[0] as Start);
    return this.serve(operation, args);
  }

  /** The evidence names the handler, so the stack is searched only if it has something to say. */
  private serve(operation: Operation, args: unknown[]): Term {
    const { context } = this.top;
    if (operation === SYNC && context.recording === undefined)
      return attempt(args[0] as () => unknown);
    let evidence = evidenceFor(context, operation.effect);
    while (evidence?.clauses[operation.index].kind === "forward") evidence = evidence.shadowed;
    if (evidence === undefined) return performInFull(this, operation, args);
    const { handler } = evidence;
    const clause = evidence.clauses[operation.index];
    if (evidence.recording !== context.recording) {
      const recording = soleRecording(context, evidence);
      if (recording === undefined) return performInFull(this, operation, args);
      return performRecorded(this, recording, handler, clause, operation, args);
    }
    if (!captures(clause)) {
      const reply = shortened(handler.reply(clause, args), this);
      return isOutcome(reply)
        ? reply
        : new Nesting(
            "delimit",
            reply,
            new Under(handler, operation.performs, undefined, operation),
          );
    }
    if (context.marks !== segmentOf(handler).outer.marks)
      return performInFull(this, operation, args);
    const k = this.cut(handler);
    const next = formOf(new Suspension(NAME, operation, handler, k).start(clause, args));
    if (next.type !== "resume") return next;
    segmentOf(handler).parent = this.top;
    this.top = k;
    return next;
  }

  /** Puts a continuation back. If that is the last act of the clause on top, that is popped. */
  private resume(term: Resume): Term {
    const { top } = this;
    const { suspension, reply } = term;
    const k = suspension.frames as Segment;
    const handler = suspension.handler as Installed;
    const template = suspension.multi ? templateFor(suspension as MultiSuspension) : undefined;
    const detour = suspension.claim(term, NAME);
    while (endsWith(top.frames.top, suspension)) top.frames.pop();
    if (detour !== undefined) return detour;
    if (template !== undefined) {
      const { spare } = this;
      this.spare = undefined;
      this.top = template.copy(suspension as MultiSuspension, reply, top, spare);
    } else if (k.parent !== undefined && suspension.multi) {
      // Other resumptions may have used some of these segments, and in another place.
      this.top = relocate(k, handler, top);
    } else {
      this.attach(handler, k);
    }
    return this.within(reply);
  }

  /** Puts back what `cut` took. Its evidence is derived again only if it is now somewhere else. */
  attach(handler: Installed, k: Segment): void {
    const { top } = this;
    const base = segmentOf(handler);
    if (base.outer === top.context && base.below === top.depth + 1 && !handler.spent) {
      base.parent = top;
      this.top = k;
    } else {
      this.top = relocate(k, handler, top);
    }
  }

  get place(): Place | undefined {
    return this.top.context.place;
  }

  handlerOf(request: Request): Installed | undefined {
    request.atOperation = true;
    for (let at = this.top; at.delimiter !== undefined; at = at.parent as Segment) {
      if (at.delimiter.stops(request)) return at.delimiter;
    }
    return undefined;
  }

  /** The continuation is the top segment, with its parents as far as the handler's. */
  cut(handler: Installed): Segment {
    const k = this.top;
    const base = segmentOf(handler);
    this.top = base.parent as Segment;
    base.parent = undefined;
    return k;
  }

  offer(suspension: MultiSuspension<Segment>): void {
    const { handler } = suspension;
    // Copies of fixed frames run side by side on the body's objects, so nothing may undo a change.
    if (shareFixed(suspension)) keepHeap(handler, undefined);
    else watcherOf(handler)?.remember(suspension);
  }

  *walk(frames: boolean): Generator<Delimiter | Frame> {
    for (let segment: Segment | undefined = this.top; segment; segment = segment.parent) {
      if (frames) yield* segment.frames;
      if (segment.delimiter !== undefined) yield segment.delimiter;
    }
  }
}

/** The template that the coming resumption is to be copied from, if it is to be. */
function templateFor(suspension: MultiSuspension): Template | undefined {
  const template = suspension.template as Template | undefined;
  suspension.shared = template?.serves(suspension) === true;
  return suspension.shared ? template : undefined;
}
