// How the stack gets from one task to another: it takes tasks off as far as the nearest that both
// are below, and puts the other's back.
import { type Operation, performing } from "../program/operation.js";
import { defer, Nesting, type Term, UNIT } from "../program/term.js";
import { Resume } from "../stack/continuation.js";
import { isOutcome } from "../stack/delimiter.js";
import { Suspension } from "../stack/suspension.js";
import { type Place, type TaskStack, WAIT } from "./place.js";
import type { Task } from "./task.js";

/** Asks a backend of 0.1.0, whose stack has no `cut`, to do what `lift` does. */
export const LIFT: Operation = /* @__PURE__ */ (() => ({ ...WAIT, label: "A task" }))();

/** Takes a task's frames off the stack. `then` is evaluated where its fork stands. */
export function lift(stack: TaskStack, task: Task, then: Term): Term {
  if (stack.handlerOf === undefined) return performing(LIFT, [task, then]);
  // As after `k.detach()`, a `multi` handler around it must replay, and not share (rule 15).
  if (task.fork.recorded) Suspension.detachedOneShots++;
  const frames = stack.cut(task);
  task.frames =
    stack.attach !== undefined ? frames : new Suspension(stack.backend, WAIT, task, frames);
  return then;
}

/** Puts a task's frames back. `then` is evaluated on top of them. */
export function putBack(stack: TaskStack, task: Task, then: Term): Term {
  const { frames } = task;
  task.frames = undefined;
  if (stack.attach === undefined) return new Resume(frames as Suspension, then, "checked");
  stack.attach(task, frames);
  return then;
}

/** Goes from the top of the stack, whose place is `from`, into a task that is to run. */
export function enter(stack: TaskStack, from: Place, task: Task): Term {
  let way: Task[] | undefined;
  let shared = task.frames === undefined ? task : task.fork.host;
  for (; shared?.frames; shared = shared.fork.host) {
    way ??= [];
    way.push(shared);
  }
  for (let place = from; shared !== undefined && place.task !== shared; ) {
    const { task: left, outer } = place as Place & { task: Task; outer: Place };
    if (stack.handlerOf === undefined) return lift(stack, left, entering(outer, task));
    lift(stack, left, UNIT);
    place = outer;
  }
  // With `attach`, frames go back as it is called. Without, they do as the term is evaluated.
  if (way !== undefined && stack.attach !== undefined)
    while (way.length > 0) putBack(stack, way.pop() as Task, UNIT);
  let term = task.frames === null ? launch(task) : task.resumption();
  if (task.frames) term = putBack(stack, task, term);
  if (way !== undefined) for (const host of way) term = putBack(stack, host, term);
  return term;
}

export function entering(from: Place, task: Task): Term {
  return defer((stack: TaskStack) => enter(stack, from, task));
}

/** Starts a task on top of its fork. If it has only to end, it needs no frames. */
export function launch(task: Task): Term {
  const term = task.resumption();
  if (isOutcome(term)) return task.leave(term);
  task.frames = undefined;
  if (!task.isHostsOwn || task.fork.watched) task.fork.keepContext();
  return new Nesting("delimit", term, task);
}
