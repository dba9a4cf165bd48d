// The state that code which runs in place shares with the machine, and how such code hands the
// machine a term that it cannot evaluate there.
import type { Activation, FrameNode } from "@reprise/core/internal";
import {
  type Clause,
  type FrameList,
  Nesting,
  type Outcome,
  type Term,
} from "@reprise/core/machine";
import { ROOT } from "./context.js";
import { Segment } from "./segment.js";

/** In place of a result: the machine must first evaluate its `pending` term. */
export const PENDING: object = {};

/** The native stack that a run may use, in units of about 256 bytes: a quarter of V8's. */
export const ROOM = 1024;

export class Host {
  /** @internal The innermost segment of the stack. */
  top = new Segment(undefined, undefined, ROOT, ROOT, 0);
  /** What the code that has just answered `PENDING` needs evaluated. */
  pending: Term | undefined = undefined;
  /** @internal If that is an operation, the clause that is to serve it, if its route has told. */
  server: Clause | undefined = undefined;
  /** @internal The outermost of the compiled frames that wait for that. Its `next` leads inwards. */
  waiting: CompiledFrame | undefined = undefined;

  constructor(
    /** How much more may run in place: see `ROOM`. It is never more than `maxDepth` leaves. */
    public room: number,
  ) {}
}

/** A compiled frame is its own node in a `FrameList`, which saves two objects at each suspension. */
export interface CompiledFrame extends Activation {
  readonly kind: "compiled";
  readonly item: CompiledFrame;
  next: FrameNode | undefined;
  /** Calls its function from the start, and returns the result or `PENDING`. */
  start(): unknown;
  /** `leave`, except that it returns nothing if it has left the host something pending. */
  goOn(host: Host, outcome: Outcome): Term | undefined;
}

export function pend(host: Host, request: Term): object {
  host.pending = request;
  host.waiting = undefined;
  host.server = undefined;
  return PENDING;
}

/** The pending term, over the frames that wait for it. */
export function takePending(host: Host): Term {
  const { pending, waiting } = host;
  host.pending = undefined;
  if (waiting === undefined) return pending as Term;
  host.waiting = undefined;
  return over(pending as Term, waiting);
}

function over(source: Term, outermost: CompiledFrame): Term {
  const frames: CompiledFrame[] = [];
  for (let frame: FrameNode | undefined = outermost; frame; frame = frame.next) {
    frames.push(frame as CompiledFrame);
  }
  return frames.reduceRight((inner: Term, frame) => {
    frame.next = undefined;
    return new Nesting("compiled", inner, frame);
  }, source);
}

/** `takePending`, for the machine itself, which can push the frames at once. */
export function takeOnto(frames: FrameList, host: Host): Term {
  for (let frame = host.waiting; frame !== undefined; ) {
    const inner = frame.next as CompiledFrame | undefined;
    frames.link(frame);
    frame = inner;
  }
  host.waiting = undefined;
  return takePending(host);
}
