import { closeSync, openSync, readSync } from "node:fs";
import { ProgramError } from "@reprise/calculus";
import { describeFileError } from "../results/files.js";
import { encodingOf } from "../results/results-file.js";
import { UsageError } from "../usage-error.js";

/** In any encoding, this is more than the longest text that the parser accepts. */
const MAX_BYTES = 3_100_000;

export interface Source {
  readonly name: string;
  readonly text: string;
  /** Set if the bytes are not valid text. `text` then has U+FFFD in place of the bad ones. */
  readonly damage: ProgramError | undefined;
}

function readInto(descriptor: number, buffer: Uint8Array, offset: number): number {
  for (;;) {
    try {
      return readSync(descriptor, buffer, offset, buffer.length - offset, null);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // Windows ends a pipe with EOF, and a non-blocking one says EAGAIN until it has more.
      if (code === "EOF") return 0;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
}

function readBytes(path: string): Uint8Array {
  const buffer = new Uint8Array(MAX_BYTES);
  const descriptor = path === "-" ? 0 : openSync(path, "r");
  try {
    let length = 0;
    for (let count = 1; count > 0 && length < MAX_BYTES; length += count) {
      count = readInto(descriptor, buffer, length);
    }
    return buffer.subarray(0, length);
  } finally {
    if (path !== "-") closeSync(descriptor);
  }
}

export function readSource(path: string): Source {
  let bytes: Uint8Array;
  try {
    bytes = readBytes(path);
  } catch (error) {
    throw new UsageError(`Cannot read ${path}: ${describeFileError(error)}.`);
  }
  const name = path === "-" ? "<stdin>" : path;
  const encoding = encodingOf(bytes);
  // Bytes that were cut off at the limit may end in the middle of a character.
  const stream = bytes.length === MAX_BYTES;
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream });
    return { name, text, damage: undefined };
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    const lines = text.slice(0, text.indexOf("\uFFFD")).split(/\r\n?|\n/);
    const at = { line: lines.length, column: Array.from(lines.at(-1) ?? "").length + 1 };
    const message = `the file is not valid ${encoding.toUpperCase()} here. Save it as UTF-8.`;
    return { name, text, damage: new ProgramError("syntax", message, at) };
  }
}
