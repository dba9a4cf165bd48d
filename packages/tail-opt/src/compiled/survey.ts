// What lies under a captured frame. Captured frames never change, so each is looked at once, and a
// recursive search does not go through the same frames at each resumption.
import type { FrameNode } from "@reprise/core/internal";
import type { FrameList, Outcome } from "@reprise/core/machine";
import type { Saved } from "./code.js";

export interface Survey {
  /** Whether an unwinding has to enter this frame, or one under it. */
  readonly guards: boolean;
  /** How many frames right under this one only return what they get, if this one does; or else -1. */
  readonly relays: number;
  /** The frame under those. */
  readonly receiver: FrameNode | undefined;
}

type Surveyed = FrameNode & { survey?: Survey | undefined };

const PLAIN: Survey = { guards: false, relays: -1, receiver: undefined };
const GUARDED: Survey = { guards: true, relays: -1, receiver: undefined };

export function survey(top: Surveyed | undefined): void {
  if (top === undefined || top.survey !== undefined) return;
  // The new frames are turned round and back again, which needs no array.
  let node: Surveyed | undefined = top;
  let outermost: Surveyed | undefined;
  while (node !== undefined && node.survey === undefined) {
    const next: Surveyed | undefined = node.next;
    node.next = outermost;
    outermost = node;
    node = next;
  }
  while (outermost !== undefined) {
    const inner: Surveyed | undefined = outermost.next;
    outermost.next = node;
    outermost.survey = surveyOf(outermost, node?.survey ?? PLAIN);
    node = outermost;
    outermost = inner;
  }
}

/** The other frames of a tracked body are those of `map` and `flatMap`. */
function surveyOf(node: FrameNode, under: Survey): Survey {
  const frame = node.kind === "compiled" ? (node.item as Saved) : undefined;
  const guards = under.guards || frame?.guards === true;
  if (frame?.code.returnsAt[frame.site] !== true) return guards ? GUARDED : PLAIN;
  const relays = under.relays + 1;
  return { guards, relays, receiver: relays > 0 ? under.receiver : node.next };
}

/**
 * Whether an outcome passes a frame that has just been popped, with no need to enter it. If so, the
 * next ones that it would pass are popped too.
 */
export function passes(frame: Surveyed, outcome: Outcome, frames: FrameList): boolean {
  const { guards, relays, receiver } = frame.survey as Survey;
  if (frames.top !== frame.next) return false;
  const relayed = outcome.type === "return" && relays >= 0;
  if (relayed) frames.reset(receiver, frames.size - relays);
  else if (outcome.type === "unwind" && !guards) frames.reset(undefined, 0);
  else return false;
  return true;
}
