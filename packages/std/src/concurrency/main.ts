import type { Async, Backend, Closed, Computation, Program } from "@reprise/core";
import { needFunction } from "../arguments.js";
import { CancelledError } from "../errors.js";
import { computationOf } from "../program.js";
import { LONGEST } from "./alarm.js";
import { exitSoon, type Host, hostProcess, onEvery, onFatal } from "./host.js";
import { printError } from "./print-error.js";

const EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };

/** For how many ms a signal may come again: `npm run` passes on one that its child also got. */
const ECHO = 200;

/** One program's time at the top of a process. */
class Supervisor {
  private readonly controller = new AbortController();
  private readonly printed = new Set<unknown>();
  private code: number | undefined = undefined;
  /** It ends when a further signal can no longer be a copy of the first. */
  private echo: Promise<void> | undefined = undefined;
  private isEchoOver = false;

  constructor(private readonly host: Host | undefined) {}

  async supervise(run: (signal: AbortSignal) => Promise<unknown>): Promise<void> {
    const { host } = this;
    const { signal } = this.controller;
    const listening = host ? this.listen(host) : [];
    const keepAlive = setInterval(() => {}, LONGEST);
    try {
      await run(signal);
    } catch (error) {
      if (!signal.aborted || error !== signal.reason) this.fail(error);
    }
    // With no listener, the copy of a signal would kill the process before its output is written.
    await this.echo;
    clearInterval(keepAlive);
    for (const stop of listening) stop();
    if (host && this.code !== undefined) exitSoon(host, this.code);
  }

  private listen(host: Host): (() => void)[] {
    const crash = (error: unknown): void => {
      this.fail(error);
      this.controller.abort(new CancelledError("The process had an uncaught error."));
    };
    return [
      onEvery(host, "SIGINT", () => this.signalled("SIGINT")),
      onEvery(host, "SIGTERM", () => this.signalled("SIGTERM")),
      onFatal(host, "SIGHUP", () => this.signalled("SIGHUP")),
      onFatal(host, "uncaughtException", crash),
      // Node raises a rejection as an uncaught exception, unless its flags say otherwise.
      ...(host.versions?.bun ? [onFatal(host, "unhandledRejection", crash)] : []),
    ];
  }

  private fail(error: unknown): void {
    printError(error, this.printed);
    this.code = 1;
  }

  private signalled(name: keyof typeof EXIT_CODES): void {
    // A terminal that closes is not a user who has lost patience.
    if (this.isEchoOver && name !== "SIGHUP") this.host?.exit(EXIT_CODES[name]);
    this.code ??= EXIT_CODES[name];
    this.echo ??= this.outlastEcho();
    this.controller.abort(new CancelledError(`The process received ${name}.`));
  }

  private async outlastEcho(): Promise<void> {
    // Timers come before signals, so one alone would be overdue first if cleanup blocked the thread.
    for (let half = 0; half < 2; half++) await new Promise((done) => setTimeout(done, ECHO / 2));
    this.isEchoOver = true;
  }
}

/**
 * Runs a program as the top of a process, which stays alive while the program waits.
 *
 * SIGINT, SIGTERM, SIGHUP and an uncaught error cancel the program, and its cleanup runs. A later
 * SIGINT or SIGTERM exits at once. An error is printed with all that it holds, and the exit code is
 * 1. In these cases, whatever still keeps the process alive is given one second.
 *
 * @example
 * await main(runAsync, scope(serve).handle(live));
 */
export function main<Has = never>(
  runAsync: Backend["runAsync"],
  // The second choice adds no program. It only puts the advice in the compiler's message.
  program: Program<unknown, Async> | (Closed<unknown, Has, Async> & Computation<never>),
): Promise<void> {
  needFunction("main's runAsync", runAsync);
  const body = computationOf(program, "main");
  return new Supervisor(hostProcess()).supervise((signal) => runAsync(body, { signal }));
}
