import { type Async, type Computation, toComputation } from "@reprise/core";
import { placeOf, shortcut } from "@reprise/core/async/internal";
import { returning, UNIT } from "@reprise/core/machine";
import { needCount, needOptions, needTime } from "../arguments.js";
import type { Receiver } from "../concurrency/channel.js";
import { type Scope, scope, spawn } from "../concurrency/scope.js";
import { sleep } from "../concurrency/sleep.js";
import { END, isPlain, LATER, opening, type Pass, type Source } from "../concurrency/source.js";
import { breathe, STREAK } from "../concurrency/start.js";
import type { Task } from "../concurrency/task.js";
import { reading } from "../concurrency/workers.js";
import { both, type Work } from "../terms.js";
import { AHEAD, Outlet } from "./outlet.js";
import { stage } from "./stage.js";

export interface BatchingOptions {
  /** The most items in a batch. */
  readonly size: number;
  /** How many milliseconds a batch's first item may wait for the others. The default is no limit. */
  readonly within?: number | undefined;
}

const YES = /* @__PURE__ */ returning(true);

type Steps = Generator<never, void, unknown>;

/**
 * One task fills a batch, and another is its timer, so no pull is ever interrupted. Whichever of the
 * two gives the batch waits for room first, and until there is some a batch that is due still grows.
 */
class Batcher {
  private batch: unknown[] = [];
  private timer: Task<unknown> | undefined = undefined;
  private ended = false;
  /** How many items it has taken since it last gave way. */
  private streak = 0;
  private readonly toppingUp = both<boolean>(
    shortcut((stack, place = placeOf(stack)) => (isPlain(place) && this.topUp() ? YES : UNIT)),
  );

  constructor(
    private readonly items: Pass,
    private readonly outlet: Outlet,
    private readonly size: number,
    private readonly within: number,
  ) {}

  *fill(): Steps {
    const { items, size, outlet } = this;
    while (!this.ended) {
      if (!items.poll || !(yield* this.toppingUp)) this.add(yield* items.pull());
      const { batch } = this;
      if (batch.length === size || (this.ended && batch.length > 0)) {
        if (this.timer) yield* this.timer.cancel() as Work;
        yield* outlet.room;
        yield* this.give();
      } else if (batch.length > 0 && !this.timer && this.within < Infinity) {
        const due = sleep(this.within).flatMap(() => outlet.room);
        const timer = yield* spawn(due.flatMap(() => this.give())) as Work<Task<unknown>>;
        // A handler of `Async` may answer the sleep at once, and then the timer has ended.
        if (this.batch === batch) this.timer = timer;
      }
      if (this.streak < STREAK) continue;
      this.streak = 0;
      yield* breathe();
    }
  }

  /** Goes as far as it can with no waiting, and says whether it took any item. */
  private topUp(): boolean {
    const { items, size, outlet, streak } = this;
    for (;;) {
      const before = this.batch.length;
      const count = Math.min(size, before + STREAK);
      if (before === 0 && items.take) this.batch = items.take(count);
      const { batch } = this;
      const last = pollInto(batch, count, items);
      this.streak += batch.length - before;
      this.ended = last === END;
      if (batch.length < size || this.timer || !outlet.isClear || this.streak >= STREAK) {
        return this.ended || this.streak > streak;
      }
      this.batch = [];
      outlet.add(batch, 0);
    }
  }

  private add(item: unknown): void {
    this.streak++;
    if (item === END) this.ended = true;
    else this.batch.push(item);
  }

  private give(): Work {
    const { batch } = this;
    this.batch = [];
    this.timer = undefined;
    return this.outlet.give(batch);
  }
}

/** Gives `END` or `LATER` if the items run out before there are `count`. */
function pollInto(batch: unknown[], count: number, items: Pass): unknown {
  while (batch.length < count) {
    const item = (items as Required<Pass>).poll();
    // Comparing any value with a symbol is a call in V8, and a test of its type is not.
    if (typeof item === "symbol" && (item === END || item === LATER)) return item;
    batch.push(item);
  }
  return undefined;
}

/** How many items may be in the batches by which it gets ahead of a receiver that keeps up. */
const ITEMS_AHEAD = 4096;

/**
 * A stage with arrays of up to `size` items. One is given when it is full, `within` milliseconds
 * after its first item came, or at the source's end. None is empty.
 *
 * @example
 * const batches = yield* batching(rows, { size: 500, within: 1000 });
 * yield* forEach(batches, Db.insert);
 */
export function batching<T>(
  source: Source<T>,
  options: BatchingOptions,
): Computation<Receiver<T[]>, Scope<Async>>;
export function batching(source: unknown, options: Partial<BatchingOptions> = {}): unknown {
  const opened = opening(source, "batching's source");
  needOptions("batching's options", options);
  const { size, within = Infinity } = options as BatchingOptions;
  needCount("batching's size", size);
  needTime("batching's within", within);
  return stage(
    () => new Outlet(1, Math.min(AHEAD, Math.floor(ITEMS_AHEAD / size))),
    (outlet) =>
      reading(opened, (items) =>
        scope(toComputation(() => new Batcher(items, outlet, size, within).fill())),
      ),
  );
}
