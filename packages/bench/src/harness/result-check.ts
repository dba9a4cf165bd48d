import { createHash } from "node:crypto";
import { inspect, isDeepStrictEqual } from "node:util";
import type { Workload } from "../workloads/workload.js";
import { Failure, type Measurement } from "./protocol.js";

export function preview(value: unknown): string {
  const text = inspect(value, { breakLength: Infinity, compact: true, maxArrayLength: 8 });
  const [line] = text.split("\n");
  return line.length > 120 ? `${line.slice(0, 119)}…` : line;
}

/** Stands for a value in another process. Stack traces are left out: they differ by backend. */
function digest(value: unknown): string {
  const whole = inspect(value, {
    depth: Infinity,
    maxArrayLength: Infinity,
    maxStringLength: Infinity,
    breakLength: Infinity,
    compact: true,
    sorted: true,
  });
  const withoutStacks = whole.replace(/\n\s+(at |\.\.\. \d+ lines matching).*/g, "");
  return createHash("sha256").update(withoutStacks).digest("hex");
}

/** Holds the results of one cell to what is expected or, failing that, to each other. */
export class ResultCheck {
  /** The first result, if nothing is expected. */
  result: Measurement["result"];
  private readonly expected?: { readonly value: unknown };

  constructor(workload: Workload, size: number) {
    if (workload.expected) this.expected = { value: workload.expected(size) };
  }

  check(value: unknown): void {
    if (this.expected) {
      if (isDeepStrictEqual(value, this.expected.value)) return;
      throw new Failure("wrong", `gave ${preview(value)}, not ${preview(this.expected.value)}`);
    }
    const result = { digest: digest(value), preview: preview(value) };
    this.result ??= result;
    if (this.result.digest === result.digest) return;
    throw new Failure(
      "wrong",
      `gave ${this.result.preview} on its first run and ${result.preview} on its last; ` +
        "a workload must give the same result every time",
    );
  }
}
