import type { Frame } from "./frame.js";

type Cell = Frame & { next: Cell | undefined };

/** A mutable stack of frames that joins another in constant time, for one-shot backends. */
export class FrameList {
  top: Cell | undefined = undefined;
  size = 0;

  private bottom: Cell | undefined = undefined;

  push(kind: Frame["kind"], item: Frame["item"]): void {
    this.top = { kind, item, next: this.top } as Cell;
    if (this.size++ === 0) this.bottom = this.top;
  }

  pop(): void {
    this.top = this.top?.next;
    if (--this.size === 0) this.bottom = undefined;
  }

  /** Takes over the frames of `upper`, on top of its own. */
  adopt(upper: FrameList): void {
    if (upper.bottom === undefined) return;
    upper.bottom.next = this.top;
    this.bottom ??= upper.bottom;
    this.top = upper.top;
    this.size += upper.size;
  }

  *[Symbol.iterator](): Generator<Frame> {
    for (let cell = this.top; cell; cell = cell.next) yield cell;
  }
}
