// Stackful asymmetric coroutines: create, resume and yield. A generator can suspend only itself,
// so a coroutine keeps a stack of them, and yields from any depth by leaving that stack as it is.
import { type Delimiter, type Frame, FrameList, type Stack } from "@reprise/core/backend";

export class Coroutine {
  readonly frames = new FrameList();
  /** While it runs, or waits for one that it resumed: where `yield` goes. */
  resumer: Coroutine | undefined = undefined;
  /** While it is suspended in a resend: the coroutine whose operation it sent on. */
  inner: Coroutine | undefined = undefined;
  /** How many frames its resumers hold. */
  below = 0;
  /** Whether it or a resumer keeps a journal. */
  recorded = false;

  /** Creates a coroutine for the body of a delimiter. The main coroutine has none. */
  constructor(readonly delimiter?: Delimiter) {}
}

/** The running coroutine and its resumers. Switching moves a pointer, and uses no native stack. */
export class Thread implements Stack {
  running = new Coroutine();

  get depth(): number {
    return this.running.below + this.running.frames.size;
  }

  /** Makes `coroutine` the running one, until it yields. */
  resume(coroutine: Coroutine): void {
    coroutine.below = this.depth + 1;
    coroutine.recorded = this.running.recorded || coroutine.delimiter?.journal !== undefined;
    coroutine.resumer = this.running;
    this.running = coroutine;
  }

  /** Suspends the running coroutine, and returns it to its resumer. */
  yield(): Coroutine {
    const suspended = this.running;
    this.running = suspended.resumer as Coroutine;
    suspended.resumer = undefined;
    return suspended;
  }

  *walk(frames: boolean): Generator<Delimiter | Frame> {
    for (let at: Coroutine | undefined = this.running; at; at = at.resumer) {
      if (frames) yield* at.frames;
      if (at.delimiter) yield at.delimiter;
    }
  }
}
