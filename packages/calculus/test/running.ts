import { backend as coroutine } from "@reprise/coroutine";
import { backend as cpsTrail } from "@reprise/cps-trail";
import { backend as freeMonad } from "@reprise/free-monad";
import { backend as tailOpt } from "@reprise/tail-opt";
import { lambdaAc } from "../src/coroutines/ac-machine.js";
import { cek } from "../src/coroutines/cek-machine.js";
import { backendMachine, type Machine, ProgramError, parse, showValue } from "../src/index.js";
import { reference } from "../src/tutorial/reference.js";

export const BACKENDS = [coroutine, freeMonad, cpsTrail, tailOpt];

/** The machines that run untyped programs, with any number of operations. */
export const GENERAL_MACHINES = [reference, cek, lambdaAc, ...BACKENDS.map(backendMachine)];

export function result(source: string, machine: Machine = reference): string {
  return showValue(machine.run(parse(source)).value);
}

/** The `ProgramError` that `action` throws, as `line:column kind: message`. */
export function failure(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    return `${error.at.line}:${error.at.column} ${error.kind}: ${error.message}`;
  }
  return "no failure";
}
