import {
  accessSync,
  chmodSync,
  constants,
  existsSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { getSystemErrorMap } from "node:util";
import { UsageError } from "../usage-error.js";

/** The system's words for a failure, without Node's repetition of the call and the path. */
export function describeFileError(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

/** Writes a draft beside the file that `path` leads to, and lets `finish` put it to use. */
function withDraft(
  path: string,
  text: string,
  finish: (draft: string, file: string) => void,
): void {
  let draft: string | undefined;
  try {
    const exists = existsSync(path);
    if (exists && !statSync(path).isFile()) throw new Error("it is not a regular file");
    if (exists) accessSync(path, constants.W_OK);
    const file = exists ? realpathSync(path) : path;
    if (!existsSync(dirname(file))) throw new Error(`there is no folder ${dirname(file)}`);
    draft = join(dirname(file), `.${basename(file)}.${process.pid}.tmp`);
    writeFileSync(draft, text, { flush: true });
    if (exists) chmodSync(draft, statSync(file).mode);
    finish(draft, file);
  } catch (error) {
    throw new UsageError(`Cannot write ${path}: ${describeFileError(error)}.`);
  } finally {
    if (draft !== undefined && existsSync(draft)) rmSync(draft);
  }
}

/** Fails now if `writeAtomically` would, so that a bad path does not cost a whole run. */
export function checkWritable(path: string): void {
  if (path === "" || /[\\/]$/.test(path)) {
    throw new UsageError(`Cannot write "${path}": it is not the name of a file.`);
  }
  withDraft(path, "", () => {});
}

/** Replaces the file in one step, or leaves it as it was. */
export function writeAtomically(path: string, text: string): void {
  withDraft(path, text, renameSync);
}
