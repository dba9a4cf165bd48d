// A program is a tree whose leaves are outcomes and whose nodes are calls, and a handler is a fold
// over it, as in Matija Pretnar, "An Introduction to Algebraic Effects and Handlers". The tree is
// built one node at a time, and the folds in progress are kept on the heap.
import {
  attempt,
  Capture,
  copyOf,
  type Delimiter,
  deliver,
  type Frame,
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
  type Bind,
  bind,
  first,
  layersOf,
  mapDelimiters,
  partsOf,
  type Queue,
  type Refold,
  refold,
  rest,
  rotate,
} from "./queue.js";

export const NAME = "free-monad";

/** The root of a tree. */
type Node = Outcome | Call;

interface Call {
  readonly kind: "call";
  readonly request: Request;
  /** The subtree for each result of the operation. */
  readonly binds: Queue;
}

/** A fold that waits for the root of its tree. */
interface Fold {
  readonly delimiter: Delimiter;
  /** The binds that take what the fold gives. */
  readonly after: Queue;
  readonly outer: Fold | undefined;
  /** How many frames there are outside its tree. */
  readonly depth: number;
  /** Whether it or an outer fold keeps a journal. */
  readonly recorded: boolean;
}

export function evaluate(program: Term, maxDepth: number): Outcome {
  return new Interpreter(maxDepth).evaluate(program);
}

class Interpreter implements Stack {
  /** The binds of the tree that is being built. */
  private binds: Queue = undefined;
  private folds: Fold | undefined = undefined;

  constructor(private readonly maxDepth: number) {}

  evaluate(program: Term): Outcome {
    for (let node = this.build(program); ; ) {
      const { folds } = this;
      this.binds = folds?.after;
      this.folds = folds?.outer;
      if (folds) {
        node = this.fold(folds.delimiter, node);
      } else if (node.kind === "call") {
        this.apply(node.binds);
        node = this.build(node.request.answer(undefined) as Term);
      } else {
        return node;
      }
    }
  }

  /** One step of a fold: the root of its result, given the root of its tree. */
  private fold(delimiter: Delimiter, node: Node): Node {
    if (node.kind !== "call") return this.build(delimiter.leave(node));
    const { request } = node;
    const k = refold(delimiter, node.binds);
    // A foreign call stays a call, with the fold pushed down into its subtrees.
    if (!request.reaches(delimiter)) return { kind: "call", request, binds: append(k, this.binds) };
    const reply = request.answer(delimiter);
    if (reply) {
      this.apply(k);
      return this.build(reply);
    }
    const capture = new Capture(NAME, request, delimiter, k);
    if (capture.multi) {
      const delimiters = layersOf(k).map((layer) => layer.delimiter);
      share<NonNullable<Queue>>(capture, delimiters, [k], partsOf);
    }
    return this.build(capture.start());
  }

  /** Runs binds until the root of the innermost tree is known. */
  private build(program: Term): Node {
    for (let next = program; ; ) {
      try {
        if (isOutcome(next)) {
          const frame = this.firstBind();
          if (!frame) return next;
          const outcome = next;
          next = deliver(frame, outcome);
          if (!survives(frame, outcome, next)) this.binds = rest(this.binds);
        } else if (next.kind !== "perform") {
          next = this.step(next);
        } else if (next.a === SYNC && !this.folds?.recorded) {
          next = attempt(next.b[0] as () => unknown);
        } else {
          return { kind: "call", request: new Request(next.a, next.b), binds: this.binds };
        }
      } catch (error) {
        next = term("throw", error);
      }
    }
  }

  private step(next: Exclude<Term, Outcome | Term<"perform">>): Term {
    const { maxDepth } = this;
    switch (next.kind) {
      case "resume":
        return this.resume(next);
      case "call":
        this.binds = append(bind("generator", next.a.apply(next.c, next.b)), this.binds);
        return this.depth > maxDepth ? overflow(maxDepth) : start();
      case "push":
        this.binds = append(bind(next.b, next.c), this.binds);
        return this.depth > maxDepth ? overflow(maxDepth) : next.a;
      case "clause":
        if (next.b.enter(this.firstBind(), this.folds?.delimiter)) this.binds = rest(this.binds);
        this.binds = append(bind("clause", next.b), this.binds);
        return next.b.length > maxDepth ? overflow(maxDepth) : next.a;
      case "defer":
        return this.depth > maxDepth ? overflow(maxDepth) : next.a(this);
      case "delimit":
        this.beginFold(next.b);
        return next.a;
    }
  }

  private resume(resumption: Term<"resume">): Term {
    const capture = resumption.a;
    let k = capture.suspension?.frames as Refold;
    const outcome = capture.claim(resumption, NAME);
    for (let top = this.firstBind(); top?.kind === "clause"; top = this.firstBind()) {
      if (!top.item.endsWith(capture)) break;
      this.binds = rest(this.binds);
    }
    if (!isOutcome(outcome)) return outcome;
    if (capture.shared) k = mapDelimiters(k, (delimiter) => copyOf(delimiter, capture, outcome));
    // A shallow handler looks at one node, and is no fold over the subtrees.
    this.apply(k.delimiter.kind === "handler" && k.delimiter.gone ? k.binds : k);
    return this.depth > this.maxDepth ? overflow(this.maxDepth) : outcome;
  }

  /** Puts binds in front of the current ones, and begins the folds that they start with. */
  private apply(binds: Queue): void {
    let inner = binds;
    for (let next = first(inner); next?.kind === "refold"; next = first(inner)) {
      this.binds = append(rest(inner), this.binds);
      this.beginFold(next.delimiter);
      inner = next.binds;
    }
    this.binds = append(inner, this.binds);
  }

  private beginFold(delimiter: Delimiter): void {
    const outer = this.folds;
    const recorded = delimiter.journal !== undefined || outer?.recorded === true;
    this.folds = { delimiter, after: this.binds, outer, depth: this.depth + 1, recorded };
    this.binds = undefined;
  }

  private firstBind(): Bind | undefined {
    this.binds = rotate(this.binds);
    return first(this.binds) as Bind | undefined;
  }

  private get depth(): number {
    return (this.folds?.depth ?? 0) + (this.binds?.size ?? 0);
  }

  *walk(frames: boolean): Generator<Delimiter | Frame> {
    for (let { binds, folds } = this; ; binds = folds.after, folds = folds.outer) {
      for (let queue = frames ? rotate(binds) : undefined; queue; queue = rotate(rest(queue))) {
        yield first(queue) as Bind;
      }
      if (!folds) return;
      yield folds.delimiter;
    }
  }
}
