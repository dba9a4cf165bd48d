import type { Async, Program } from "@reprise/core";
import type { Workload as RunnableWorkload } from "../workloads/workload.js";
import { preview } from "./result-check.js";

/** A workload in a module given to `reprise bench`. A bare program will also do. */
export interface Workload {
  /** Builds the input and the program for a size. Only running the program is timed. */
  program(size: number): Program<unknown, typeof Async>;
  /** The sizes to measure: positive integers. The default is `[1]`. */
  readonly sizes?: readonly number[];
  /** The right result. Without it, the backends are checked against each other. */
  expected?(size: number): unknown;
  /** Whether the program waits, and so needs `runAsync`. */
  readonly async?: boolean;
}

const FIELDS: readonly string[] = ["program", "sizes", "expected", "async"];
const SHAPES = "a computation, a function that returns one, or { program(size), sizes }";

type Fields = Record<string, unknown>;

function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null;
}

function isProgram(value: unknown): boolean {
  if (typeof value === "function") return true;
  return (
    isObject(value) &&
    Symbol.iterator in value &&
    typeof value.flatMap === "function" &&
    typeof value.handle === "function"
  );
}

function checked(name: string, value: unknown): Workload {
  const refuse = (cause: string): never => {
    throw new ShapeError(`its workload "${name}" ${cause}`);
  };
  if (isProgram(value)) return { program: () => value as Program<unknown, never> };
  if (isObject(value) && typeof value.next === "function") {
    refuse("is a generator object, which can run only once; export the function that makes it");
  }
  if (!isObject(value) || typeof value.program !== "function") {
    return refuse(`is ${preview(value)}, but must be ${SHAPES}`);
  }
  const stray = Object.keys(value).find((key) => !FIELDS.includes(key));
  if (stray) refuse(`has the unknown field "${stray}"; the fields are ${FIELDS.join(", ")}`);
  const { sizes = [1], expected } = value;
  const isSize = (size: unknown): boolean => Number.isSafeInteger(size) && (size as number) > 0;
  if (!Array.isArray(sizes) || sizes.length === 0 || !sizes.every(isSize)) {
    refuse(`has the sizes ${preview(sizes)}, which must be an array of positive integers`);
  }
  if (expected !== undefined && typeof expected !== "function") {
    refuse(`has an "expected" that is not a function; write expected: (size) => result`);
  }
  return value as unknown as Workload;
}

/** A module that loads, but does not export what it should. */
export class ShapeError extends Error {}

function runnable(name: string, workload: Workload, fileName: string): RunnableWorkload {
  const sizes = [...new Set(workload.sizes ?? [1])].sort((a, b) => a - b);
  return {
    name,
    summary: `From ${fileName}`,
    unit: "size",
    sizes: { default: sizes, quick: sizes[0] },
    async: Boolean(workload.async),
    program: (size) => workload.program(size) as Program<unknown, never>,
    expected: workload.expected?.bind(workload),
  };
}

/** The workloads in a module's default export: one, named for the file, or several by name. */
export function workloadsOfModule(exports: Fields, fileName: string): RunnableWorkload[] {
  const exported = exports.default;
  if (exported === undefined) {
    throw new ShapeError(`it has no default export; export ${SHAPES}, or an object of these`);
  }
  const isSeveral =
    isObject(exported) &&
    !(Symbol.iterator in exported) &&
    !FIELDS.some((field) => field !== "async" && field in exported);
  const named = isSeveral ? exported : { [fileName.replace(/\.[^.]*$/, "")]: exported };
  const entries = Object.entries(named);
  if (entries.length === 0) throw new ShapeError("its default export holds no workloads");
  return entries.map(([name, value]) => runnable(name, checked(name, value), fileName));
}
