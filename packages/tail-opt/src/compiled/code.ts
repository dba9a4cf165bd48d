// A compiled function, as the runtime knows it.
import { KNOWN, type Landing } from "@reprise/core/internal";
import type { Term } from "@reprise/core/machine";
import type { CompiledFrame } from "../host.js";

/** Thrown at a `yield*` to run the `finally` blocks around it. Compiled `catch` blocks let it by. */
export const UNWINDING: object = {};

/** A function in direct form. It returns its result, or `PENDING`. */
export type Direct = (this: unknown, ...args: unknown[]) => unknown;

/** What the compiler found out about a function. */
export interface Facts {
  readonly name?: string;
  /** The room that a call of it takes, if that is more than 1. */
  readonly weight?: number;
  /** It reads `this`. */
  readonly self?: boolean;
  /** It is a clause, whose source was a generator function. */
  readonly clause?: boolean;
  /** It is a `multi` or `control` clause that uses its `k` only through `resume`. */
  readonly resumes?: boolean;
  /** It waits inside a `try` block, so an error or an unwinding must enter it. */
  readonly guards?: boolean;
  /** It waits inside a `for…of` loop, so they must enter it if it has an iterator to close. */
  readonly iterates?: boolean;
  /** The numbers of the `yield*`s whose value it returns at once. */
  readonly returns?: readonly number[];
  /** The bits of its stamp, if it tells the undo log what it does. */
  readonly stamp?: number;
  /** If it cannot: the place and the reason. */
  readonly untracked?: readonly [at: string, why: string];
  /** @deprecated Nothing reads it. */
  readonly captures?: boolean;
  /** @deprecated Nothing reads it. */
  readonly slots?: string;
  /** @deprecated Nothing reads it. */
  readonly doubt?: string | false;
}

export class Code {
  readonly name: string | undefined;
  readonly weight: number;
  readonly readsThis: boolean;
  readonly isClause: boolean;
  readonly onlyResumes: boolean;
  readonly guards: boolean;
  readonly iterates: boolean;
  readonly returnsAt: boolean[] = [];
  readonly stamp: number;
  readonly untracked: Facts["untracked"];
  /** It is no operation: see `open`. */
  readonly operation = undefined;
  /** The way to it from compiled code, once that has been asked for. */
  route: unknown = undefined;
  /** What traces know of each `yield*` that an error has come to. */
  landings: Landing[] | undefined = undefined;

  constructor(
    readonly direct: Direct,
    /** The function that the program sees, which returns a computation. */
    readonly callee: (...args: unknown[]) => Term,
    facts: Facts,
  ) {
    this.name = facts.name;
    this.weight = facts.weight ?? 1;
    this.readsThis = facts.self === true;
    this.isClause = facts.clause === true;
    this.onlyResumes = facts.resumes === true;
    this.guards = facts.guards === true;
    this.iterates = facts.iterates === true;
    for (const site of facts.returns ?? []) this.returnsAt[site] = true;
    this.stamp = facts.stamp ?? 0;
    this.untracked = facts.untracked;
  }
}

/** What the frame of a compiled function holds. */
export interface Saved extends CompiledFrame {
  readonly code: Code;
  readonly site: number;
  /** Whether an error or an unwinding has anything to do in it. */
  readonly guards: boolean;
}

export type Marked = { [KNOWN]?: Code };

export function codeOf(direct: Direct): Code {
  return (direct as Marked)[KNOWN] as Code;
}
