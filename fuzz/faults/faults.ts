// Mistakes that an author of a backend might make, each as one edit of the source text.

export interface Fault {
  /** Under `packages/`. */
  readonly file: string;
  readonly mistake: string;
  /** Occurs exactly once in the file. */
  readonly sound: string;
  readonly faulty: string;
}

export const FAULTS: readonly Fault[] = [
  {
    file: "coroutine/src/handler.ts",
    mistake: "a shallow `k` loses the handlers inside it",
    sound: "thread.resume(k.inner);",
    faulty: "",
  },
  {
    file: "coroutine/src/evaluate.ts",
    mistake: "`sync` is recorded only if the nearest handler is `multi`",
    sound: "SYNC && !recorded",
    faulty: "SYNC && !delimiter?.recorder",
  },
  {
    file: "coroutine/src/evaluate.ts",
    mistake: "a clause does not stand for the cleanup in its `k`",
    sound: "frames.top, delimiter)",
    faulty: "frames.top, undefined)",
  },
  {
    file: "free-monad/src/folds.ts",
    mistake: "a shallow `k` that holds a handler has its binds queued last",
    sound: "append(rest(inner), this.binds)",
    faulty: "append(this.binds, rest(inner))",
  },
  {
    file: "free-monad/src/fold.ts",
    mistake: "copies of a shared `k` share its inner handlers",
    sound: "=> copyOf(one, suspension, reply)",
    faulty: "=> (one === k.delimiter ? copyOf(one, suspension, reply) : one)",
  },
  {
    file: "free-monad/src/fold.ts",
    mistake: "a clause that resumes last does not end",
    sound: "endsWith(folds.firstBind(), suspension)",
    faulty: "false",
  },
  {
    file: "cps-trail/src/machine.ts",
    mistake: "a shallow resumption extends the trail at the wrong end",
    sound: "append(layer.t, append(this.c, this.t))",
    faulty: "append(append(this.c, this.t), layer.t)",
  },
  {
    file: "cps-trail/src/machine.ts",
    mistake: "generators in the trail do not prevent sharing",
    sound: "parts.push(layer.c, layer.t);",
    faulty: "parts.push(layer.c);",
  },
  {
    file: "cps-trail/src/machine.ts",
    mistake: "a deep resumption drops the captured trail",
    sound: "this.t = layer.t;",
    faulty: "this.t = undefined;",
  },
  {
    file: "tail-opt/src/machine.ts",
    mistake: "a `k` that has moved keeps its old evidence",
    sound: "base.outer === top.context && ",
    faulty: "",
  },
  {
    file: "tail-opt/src/machine.ts",
    mistake: "a capture overlooks cleanup and tail clauses on its way",
    sound: "context.marks !== segmentOf(handler).outer.marks",
    faulty: "false",
  },
  {
    file: "tail-opt/src/in-place.ts",
    mistake: "a tail clause run in place sees the handlers inside its own",
    sound: 'new Nesting("delimit", rest, markerOf(evidence, index === 0 ? operation : undefined))',
    faulty: "rest",
  },
  {
    file: "tail-opt/src/in-place.ts",
    mistake: "a tail clause run in place is not recorded",
    sound: " || evidence.recording !== context.recording",
    faulty: "",
  },
  {
    file: "core/src/stack/suspension.ts",
    mistake: "a control clause shares its local with the resumed body",
    sound: "{ local: handler.self.local }",
    faulty: "handler.self",
  },
  {
    file: "core/src/stack/installed.ts",
    mistake: "a shallow handler's return clause can run in its `k`",
    sound: "onReturn === undefined || this.spent",
    faulty: "onReturn === undefined",
  },
  {
    file: "core/src/stack/mask.ts",
    mistake: "a mask around an operation also masks its tail clause",
    sound: " && !request.hiddenUntil",
    faulty: "",
  },
  {
    file: "core/src/stack/under.ts",
    mistake: "rule 17 overlooks `Async` as a handler's second effect",
    sound: "!this.handler.handlesAsync",
    faulty: "this.handler.definition.effects[0] !== ASYNC",
  },
  {
    file: "core/src/replay/entry.ts",
    mistake: "a replay compares only the first argument",
    sound: "i < args.length; i++) {",
    faulty: "i < 1; i++) {",
  },
  {
    file: "core/src/replay/recall.ts",
    mistake: "a replay is answered with the first run's objects",
    sound: "given.size > 0 && ",
    faulty: "false && ",
  },
  {
    file: "core/src/replay/recall.ts",
    mistake: "a copy lacks what a handler did to an argument",
    sound: "if (given.has(object)) return true;",
    faulty: "if (given.has(object)) return false;",
  },
  {
    file: "core/src/replay/journal.ts",
    mistake: "a handler hands a copy the object that it kept from another",
    sound: "this.run.adopt(reply, isPaired(operation, args))",
    faulty: "reply",
  },
  {
    file: "core/src/replay/sharing.ts",
    mistake: "a local that is an object is shared between copies",
    sound: "isPrimitive(delimiter.self.local)",
    faulty: "true",
  },
  {
    file: "core/src/async/task.ts",
    mistake: "cancellation between two waits is missed",
    sound: "this.cancelled && (!this.shielded",
    faulty: "this.cancelled && !!this.pending && (!this.shielded",
  },
];
