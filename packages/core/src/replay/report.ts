// What `onReplay` tells of each replay.

/** Something that keeps the frames of a continuation from being shared. */
export interface Cause {
  /** For people to read. Its words may change. */
  readonly reason: string;
  /** The change that would let the frames be shared. Its words may change. */
  readonly cure?: string | undefined;
  /** The file and line, such as `parser.ts:12`, if compiled code is at fault or has led there. */
  readonly at?: string | undefined;
  /** The function at fault, if that is known and has a name. */
  readonly function?: string | undefined;
  /** The object at fault, if there is one. */
  readonly value?: unknown;
}

export interface Replay {
  /** The operation that is resumed, such as `Search.pick`. */
  readonly operation: string;
  /** How many operations the body performs again, this one included. */
  readonly steps: number;
  /** Only compiled code on tail-opt gives any. */
  readonly causes: readonly Cause[];
}

/** Who is watching, and what a backend has told them of the journal of a suspension. */
export const replays: {
  readonly watchers: Set<(replay: Replay) => void>;
  readonly causes: WeakMap<object, readonly Cause[]>;
} = { watchers: new Set(), causes: new WeakMap() };

/** Calls `watcher` before each replay, on any backend, until the function that it returns is called. */
export function onReplay(watcher: (replay: Replay) => void): () => void {
  const own = (replay: Replay): void => watcher(replay);
  replays.watchers.add(own);
  return () => void replays.watchers.delete(own);
}
