import { formatCount, formatPercent } from "../analysis/format.js";
import type { CellKey } from "../results/results.js";
import { printable } from "./text.js";

/** What is being measured: one line that is rewritten on a terminal, and nothing in a pipe. */
export class Progress {
  constructor(private readonly stream: NodeJS.WriteStream) {}

  private get live(): boolean {
    return this.stream.isTTY && process.env.TERM !== "dumb";
  }

  show({ workload, system, size, condition }: CellKey, round: number, done: number): void {
    if (!this.live) return;
    const cell = `${workload} ${formatCount(size)} on ${system}, ${condition}, round ${round + 1}`;
    const line = printable(`[${formatPercent(done).padStart(4)}] ${cell}`);
    this.clear();
    // A line that wrapped could not be erased.
    this.stream.write(line.slice(0, (this.stream.columns || 80) - 1));
  }

  clear(): void {
    if (!this.live) return;
    this.stream.cursorTo(0);
    this.stream.clearLine(0);
  }

  /** A line that stays. */
  say(text: string): void {
    this.clear();
    this.stream.write(`${text}\n`);
  }
}
