import {
  type Computation,
  ensure,
  fx,
  type Handled,
  type Program,
  pure,
  wait,
} from "@reprise/core";
import { needNumber, needOptions } from "../arguments.js";
import { LONGEST } from "../concurrency/alarm.js";
import { withUnseenJitter } from "../concurrency/jitter.js";
import { RecordingError } from "../errors.js";
import { type Failure, failure, recover } from "../failure.js";
import { both } from "../terms.js";
import type { AnyProgram } from "../types.js";
import { type Answer, restore, undeclared } from "./answer.js";
import { type Codecs, needCodecs } from "./codecs.js";
import type { Declarations, Steps } from "./declared.js";
import { type Recording, read } from "./format.js";
import { intercepting, type NamedEffects } from "./intercept.js";
import { contrast, isSame, type Question, show } from "./question.js";
import { WakePlayer } from "./wake-player.js";

export interface PlayBackOptions {
  /**
   * How long an answer is held back for another task to catch up, in real milliseconds, before the
   * program counts as having diverged. The default is 5000.
   */
  readonly patience?: number | undefined;
  /** Those that `record` was given, by the same names. */
  readonly codecs?: Codecs | undefined;
}

/** An abort, so that the program cannot catch it and carry on. */
const Diverged: Failure<"Diverged", string> = /* @__PURE__ */ failure("Diverged").of();

/** One pass through a recording. Answers are given in the order that it has, so races end alike. */
class Player {
  /** The first way in which the program diverged. Cleanup may go on to find more. */
  problem: string | undefined = undefined;
  readonly wakes: WakePlayer;
  private place = 0;
  /** What wakes each operation whose answer is not yet due, by the place of its question. */
  private readonly held = new Map<number, () => void>();

  constructor(
    private readonly recording: Recording,
    private readonly patience: number,
    private readonly codecs: Codecs,
  ) {
    this.wakes = new WakePlayer(recording.wakes ?? [], patience);
  }

  *serve(question: Question, declares: Declarations): Generator<unknown, unknown, unknown> {
    const asked = this.place;
    const expected = this.recording.events[asked];
    if (this.problem || !expected || !("ask" in expected) || !isSame(expected, question)) {
      const where = expected && "ask" in expected ? contrast(question, expected) : "";
      return yield* this.diverge(
        `the program asked for ${show(question)}, but ${this.ahead()}${where}`,
      );
    }
    const turn = this.wakes.turnOf(asked);
    this.advance();
    if (turn && !(yield* this.takeTurn(turn))) return yield* this.stall(question);
    while (this.due()?.answer !== asked) {
      const { events, finished } = this.recording;
      if (!finished && this.place === events.length) {
        return yield* this.diverge(`the recorded run was stopped at ${show(question)}`);
      }
      if (!(yield* this.hold(asked))) return yield* this.stall(question);
    }
    const answer = this.due() as Answer;
    const problem = undeclared(question, answer, declares);
    if (problem) return yield* this.diverge(problem);
    this.advance();
    return yield* both(restore(answer, this.codecs, "playBack"));
  }

  /** The error for a program that has ended, if it strayed or left part of the recording unused. */
  verdict(options?: ErrorOptions): RecordingError | undefined {
    if (!this.problem && this.place === this.recording.events.length) return undefined;
    const problem = this.problem ?? `the program ended, but ${this.ahead()}`;
    const message = `The program diverged from its recording at event ${this.place}: ${problem}.`;
    return new RecordingError(`${message} If it was meant to change, record it again.`, options);
  }

  private diverge(problem: string): Computation<never, typeof Diverged> {
    this.problem ??= problem;
    this.wakes.abandon();
    return Diverged.raise(problem);
  }

  private stall(question: Question): Computation<never, typeof Diverged> {
    return this.diverge(
      `${show(question)} is still waiting, and ${this.ahead()}. If the program is only slow, use virtualClock or more patience`,
    );
  }

  /** The recorded operation lasted until this turn, cancelled or not, so nothing interrupts it. */
  private *takeTurn(turn: Computation<void, unknown>): Generator<unknown, boolean, unknown> {
    try {
      yield* ensure(pure(), turn);
    } catch {
      // Under `run` there is no other task to wait for.
    }
    return !this.wakes.stalled;
  }

  private due(): Answer | undefined {
    const event = this.recording.events[this.place];
    return event && "answer" in event ? event : undefined;
  }

  private advance(): void {
    this.place++;
    const due = this.due();
    if (due) this.held.get(due.answer)?.();
    this.wakes.reach(this.place);
  }

  /** Waits for the turn of a question. It gives false if the program has stopped moving. */
  private *hold(asked: number): Generator<unknown, boolean, unknown> {
    const { place, held, patience } = this;
    const start = (signal: AbortSignal): Promise<void> =>
      new Promise((resolve) => {
        const wake = (): void => {
          clearTimeout(timer);
          held.delete(asked);
          resolve();
        };
        const timer = setTimeout(wake, Math.min(patience, LONGEST));
        held.set(asked, wake);
        signal.addEventListener("abort", wake);
      });
    try {
      yield* wait(this.wakes.forAnswer(start));
    } catch {
      // Under `run` there is no other task to wait for.
      return false;
    }
    return this.place !== place || this.wakes.isSleeping;
  }

  private ahead(): string {
    const { events } = this.recording;
    const event = events[this.place];
    if (!event) return "the recording has no more";
    if ("ask" in event) return `the recording has ${show(event)} next`;
    return `the recording has the answer to ${show(events[event.answer] as Question)} next`;
  }
}

/**
 * Runs a program against the text that `record` saved, with no handlers for `effects`. It throws
 * `RecordingError` if the text is damaged or too new, or if the program asks for anything else than
 * it did, or ends sooner. Tasks get their answers, and wake from their sleeps, in the recorded order.
 *
 * @example
 * run(playBack({ Clock, Random }, game, readFileSync("game.json", "utf8")));
 */
export function playBack<Effects extends NamedEffects, A, E = never>(
  effects: Effects,
  program: Program<A, E>,
  recording: string,
  options?: PlayBackOptions,
): Computation<A, Handled<E, Effects[keyof Effects]>>;
export function playBack(
  effects: NamedEffects,
  program: AnyProgram,
  text: string,
  options: PlayBackOptions = {},
): unknown {
  needOptions("playBack's options", options);
  const { patience = 5000, codecs = {} } = options;
  needCodecs("playBack", codecs);
  needNumber("playBack's patience", patience);
  const intercepted = intercepting("playBack", effects, program);
  return fx(function* () {
    const recording = read(text, codecs);
    const player = new Player(recording, patience, codecs);
    const { version, wakes } = recording;
    const served = intercepted(
      (question, _, declares) => player.serve(question, declares) as Steps,
      codecs,
      version,
    );
    const asRecorded = version < 3 ? withUnseenJitter(served) : served;
    const paced = wakes ? player.wakes.around(asRecorded) : asRecorded;
    let result: unknown;
    try {
      result = yield* paced.handle(recover(Diverged, () => undefined));
    } catch (cause) {
      throw player.verdict({ cause }) ?? cause;
    }
    const verdict = player.verdict();
    if (verdict) throw verdict;
    return result;
  })();
}
