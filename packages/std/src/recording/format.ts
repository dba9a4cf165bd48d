// The stored form of a recording. A change that an older reader would misread needs a new VERSION.
import { decode, type Json } from "./values.js";

const FORMAT = "reprise-recording";
const VERSION = 1;

/** A recording is damaged or too new, or a program does not follow it or cannot be put in one. */
export class RecordingError extends Error {
  override readonly name = "RecordingError";
}

export interface Question {
  readonly ask: string;
  readonly args: Json[];
}

/** `answer` is the place of its question, since the operations of tasks may overlap. */
export interface Answer {
  readonly answer: number;
  readonly value?: Json;
  readonly error?: Json;
}

export interface Recording {
  /** Whether the program returned or threw, and was not left by an abort or cancelled. */
  finished: boolean;
  readonly events: (Question | Answer)[];
}

/** JSON with an event a line, so that it reads well in a diff. */
export function write({ finished, events }: Recording): string {
  const lines = events.map((event) => `\n${JSON.stringify(event)}`).join(",");
  return `{"format":"${FORMAT}","version":${VERSION},"finished":${finished},"events":[${lines}\n]}\n`;
}

export function read(text: string): Recording {
  const { format, version, finished, events } = Object(
    unlessDamaged("it is not JSON", () => JSON.parse(text)),
  );
  if (format !== FORMAT) {
    throw new RecordingError("This is not a recording. Pass the text that record saved.");
  }
  if (Number.isInteger(version) && version > VERSION) {
    throw new RecordingError(
      `The recording has version ${version}, and this @reprise/std reads version ${VERSION}. Upgrade it, or record again.`,
    );
  }
  if (version !== VERSION || typeof finished !== "boolean" || !Array.isArray(events)) {
    throw damaged("its heading is incomplete");
  }
  const open = new Set<unknown>();
  events.forEach((stored: unknown, place) => {
    const event = Object(stored);
    if ("ask" in event) {
      if (typeof event.ask !== "string" || !Array.isArray(event.args)) {
        throw damaged(`event ${place} is not a whole question`);
      }
      open.add(place);
    } else if (!open.delete(event.answer) || "value" in event === "error" in event) {
      throw damaged(`event ${place} is neither a question nor the one answer to an earlier one`);
    } else {
      const value = "value" in event ? event.value : event.error;
      unlessDamaged(`the value in event ${place} cannot be read`, () => decode(value));
    }
  });
  return { finished, events };
}

function unlessDamaged<T>(problem: string, attempt: () => T): T {
  try {
    return attempt();
  } catch (cause) {
    throw damaged(problem, { cause });
  }
}

function damaged(problem: string, options?: ErrorOptions): RecordingError {
  return new RecordingError(`The recording is damaged: ${problem}. Record it again.`, options);
}
