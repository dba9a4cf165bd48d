import type { Environment } from "../language/environment.js";
import type { Machine, RunOptions } from "../language/machine.js";
import { unhandled } from "../language/program-error.js";
import { children, type Expression, type ExpressionOf, type Program } from "../language/syntax.js";
import type { Value } from "../language/value.js";
import {
  type Answer,
  type Call,
  type Continuation,
  type Handler,
  Interpreter,
  type Meta,
  type Procedure,
  type Trail,
} from "./interpreter.js";

/** A handler of Fig. 2 is given a continuation that the call has already made into a value. */
type Receive = (
  call: Call,
  k: Procedure<Receive>,
  c: Continuation<Receive>,
  t: Trail<Receive>,
  m: Meta<Receive>,
) => Answer;

function collectShallow(e: Expression, operations: Set<string>): Set<string> {
  if (e.kind === "handler" && e.shallow) {
    for (const { operation } of e.clauses) operations.add(operation);
  }
  for (const child of children(e)) collectShallow(child, operations);
  return operations;
}

class DepthAtCall extends Interpreter<Receive> {
  /** The operations whose calls capture no handler: those that some shallow handler takes. */
  private readonly shallowCalls: ReadonlySet<string>;

  constructor(program: Program, options: RunOptions | undefined) {
    super(program, options);
    this.shallowCalls = collectShallow(program.body, new Set());
  }

  protected send(
    call: Call,
    c: Continuation<Receive>,
    t: Trail<Receive>,
    m: Meta<Receive>,
  ): Answer {
    if (!m) throw unhandled(call.operation, call.at);
    const k = this.shallowCalls.has(call.operation) ? this.shallow(c, t) : this.deep(c, t, m.h);
    return m.h.receive(call, k, m.c, m.t, m.m);
  }

  protected receiver(
    syntax: ExpressionOf<"handler">,
    env: Environment<Value>,
    self: () => Handler<Receive>,
  ): Receive {
    return (call, captured, c, t, m) => {
      const clause = syntax.clauses.find(({ operation }) => operation === call.operation);
      const stays = !clause || !syntax.shallow;
      const wasDropped = this.shallowCalls.has(call.operation);
      const k = stays && wasDropped ? this.rehandle(captured, self()) : captured;
      if (!clause) return this.forward(call, k, c, t, m);
      return this.evaluate(clause.body, this.enter(clause, env, call, k), c, t, m);
    };
  }

  /** `fun v -> with h handle k v` */
  private rehandle(k: Procedure<Receive>, h: Handler<Receive>): Procedure<Receive> {
    return {
      kind: "function",
      call: (v, c, t, m) => k.call(v, this.initial, undefined, { c, t, h, m }),
    };
  }
}

export const depthAtCall: Machine = {
  name: "trail-call",
  description: "The CPS interpreter where a call is deep or shallow: Fujii and Asai, Fig. 2",
  run: (program, options) => new DepthAtCall(program, options).run(),
};
