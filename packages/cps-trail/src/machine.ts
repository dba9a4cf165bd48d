// The abstract machine ⟨term, c, t, m⟩, with named operations: a call looks down the
// meta-continuation for its prompt, and what it passes becomes part of the captured continuation.
import {
  attempt,
  Capture,
  copyOf,
  type Delimiter,
  deliver,
  type Frame,
  type Installed,
  isOutcome,
  type Outcome,
  overflow,
  Request,
  type Stack,
  SYNC,
  share,
  start,
  survives,
  type Term,
  term,
} from "@reprise/core/backend";
import {
  append,
  type Captured,
  type Continuation,
  continuationsOf,
  enclose,
  extend,
  framesOf,
  type Meta,
  partsOf,
  sizeOf,
  type Trail,
  uncons,
} from "./state.js";

export const NAME = "cps-trail";

export function evaluate(program: Term, maxDepth: number): Outcome {
  const machine = new Machine(maxDepth);
  let next = program;
  while (!machine.halts(next)) next = machine.step(next);
  return next;
}

export class Machine implements Stack {
  c: Continuation = undefined;
  t: Trail = undefined;
  m: Meta | undefined = undefined;

  constructor(private readonly maxDepth: number) {}

  halts(next: Term): next is Outcome {
    return this.m === undefined && this.c === undefined && this.t === undefined && isOutcome(next);
  }

  /** One transition. */
  step(next: Term): Term {
    const { maxDepth } = this;
    try {
      switch (next.kind) {
        case "return":
        case "throw":
        case "unwind":
          return this.continue(next);
        case "perform":
          if (next.a === SYNC && !this.m?.recorded) return attempt(next.b[0] as () => unknown);
          return this.call(new Request(next.a, next.b));
        case "resume":
          return this.resume(next);
        case "call":
          this.c = extend("generator", next.a.apply(next.c, next.b), this.c);
          return this.depth > maxDepth ? overflow(maxDepth) : start();
        case "push":
          this.c = extend(next.b, next.c, this.c);
          return this.depth > maxDepth ? overflow(maxDepth) : next.a;
        case "clause":
          if (next.b.enter(this.top(), this.m?.h)) this.c = this.c?.next;
          this.c = extend("clause", next.b, this.c);
          return next.b.length > maxDepth ? overflow(maxDepth) : next.a;
        case "defer":
          return this.depth > maxDepth ? overflow(maxDepth) : next.a(this);
        case "delimit":
          this.m = enclose(this.c, this.t, next.b, this.m);
          this.c = this.t = undefined;
          return next.a;
      }
    } catch (error) {
      return term("throw", error);
    }
  }

  /** Applies the continuation. The initial one goes on with the trail, and then with m. */
  private continue(outcome: Outcome): Term {
    const frame = this.top();
    if (frame) {
      const next = deliver(frame, outcome);
      if (!survives(frame, outcome, next)) this.c = frame.next;
      return next;
    }
    return this.leave(this.m as Meta).leave(outcome);
  }

  private call(request: Request): Term {
    let prompt = this.m;
    while (prompt && !request.reaches(prompt.h)) prompt = prompt.next;
    const handler = prompt?.h as Installed | undefined;
    return request.answer(handler) ?? this.capture(request, handler as Installed);
  }

  /** Cuts the state at `handler`, and starts its clause with what was outside. */
  private capture(request: Request, handler: Installed): Term {
    let k: Captured | undefined;
    do {
      const { c, t } = this;
      k = { c, t, h: this.leave(this.m as Meta), inner: k };
    } while (k.h !== handler);
    const capture = new Capture(NAME, request, handler, k);
    if (capture.multi) {
      const delimiters: Delimiter[] = [];
      const parts: Trail[] = [];
      for (let layer: Captured | undefined = k; layer; layer = layer.inner) {
        delimiters.push(layer.h);
        parts.push(layer.c, layer.t);
      }
      share(capture, delimiters, parts, partsOf);
    }
    return capture.start();
  }

  private resume(resumption: Term<"resume">): Term {
    const capture = resumption.a;
    const k = capture.suspension?.frames as Captured;
    const outcome = capture.claim(resumption, NAME);
    for (let top = this.top(); top?.kind === "clause"; top = this.top()) {
      if (!top.item.endsWith(capture)) break;
      this.c = top.next;
    }
    if (!isOutcome(outcome)) return outcome;
    for (let layer: Captured | undefined = k; layer; layer = layer.inner) {
      const h = capture.shared ? copyOf(layer.h, capture, outcome) : layer.h;
      if (layer === k && h.kind === "handler" && h.gone) {
        // Shallow: the context of the invocation joins the trail, where the next call captures it.
        this.t = append(layer.t, append(this.c, this.t));
      } else {
        // Deep: the context of the invocation goes behind the handler, on the meta-continuation.
        this.m = enclose(this.c, this.t, h, this.m);
        this.t = layer.t;
      }
      this.c = layer.c;
    }
    return this.depth > this.maxDepth ? overflow(this.maxDepth) : outcome;
  }

  /** The first frame inside the nearest delimiter. */
  private top(): Continuation {
    if (this.c === undefined && this.t !== undefined) [this.c, this.t] = uncons(this.t);
    return this.c;
  }

  /** Pops the meta-continuation, and returns its delimiter. */
  private leave({ c, t, h, next }: Meta): Delimiter {
    this.c = c;
    this.t = t;
    this.m = next;
    return h;
  }

  private get depth(): number {
    return sizeOf(this.c) + sizeOf(this.t) + sizeOf(this.m);
  }

  *walk(frames: boolean): Generator<Delimiter | Frame> {
    for (let { c, t, m } = this as Machine; ; { c, t, next: m } = m) {
      if (frames) for (const part of continuationsOf(append(c, t))) yield* framesOf(part);
      if (!m) return;
      yield m.h;
    }
  }
}
