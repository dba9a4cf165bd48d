import { abridge, Layout } from "../language/layout.js";
import { APPLICATION, ATOM, OPEN, parenthesize, showPrimitive } from "../language/print.js";
import type { State } from "./step.js";
import { type Computation, closedTerm, type Handler, unfold, type ValueTerm } from "./terms.js";

const FRAMES_SHOWN = 6;

class Printer extends Layout {
  term(v: ValueTerm, needed: number, indent: number): string {
    if (v.kind === "variable") return v.name;
    if (v.kind === "constant") {
      const closed = closedTerm(v.value);
      return closed ? this.term(closed, needed, indent) : this.value(v.value);
    }
    if (v.kind === "handler") return this.handler(v, indent);
    const head = v.self === "_" ? "fun" : `rec fun ${v.self}`;
    return parenthesize(`${head} ${v.parameter} ->${this.block(v.body, indent)}`, OPEN, needed);
  }

  computation(c: Computation, indent: number): string {
    if (this.exhausted()) return "…";
    const line = this.newline(indent);
    switch (c.kind) {
      case "return":
        return `return ${this.term(c.value, ATOM, indent)}`;
      case "operation": {
        const argument = this.term(c.argument, OPEN, indent);
        return `${c.operation}(${argument}; ${c.name}.${this.block(c.rest, indent)})`;
      }
      case "do": {
        const first = isCompound(c.first)
          ? `(${this.block(c.first, indent).replace(/^ /, "")})`
          : this.computation(c.first, indent);
        return `do ${c.name} <- ${first} in${line}${this.computation(c.rest, indent)}`;
      }
      case "if": {
        const head = `if ${this.term(c.condition, OPEN, indent)} then`;
        return `${head}${this.block(c.consequent, indent)}${line}else${this.block(c.alternative, indent)}`;
      }
      case "apply":
        return `${this.term(c.callee, APPLICATION, indent)} ${this.term(c.argument, ATOM, indent)}`;
      case "primitive":
        return showPrimitive(c.name, c.operands, (v, needed) => this.term(v, needed, indent), OPEN);
      case "with":
        return `with ${this.term(c.handler, OPEN, indent)} handle${this.block(c.body, indent)}`;
      case "within":
        return this.computation(unfold(c), indent);
    }
  }

  private block(c: Computation, indent: number): string {
    return (isCompound(c) ? this.newline(indent + 1) : " ") + this.computation(c, indent + 1);
  }

  private handler({ shallow, returns, clauses }: Handler, indent: number): string {
    const line = this.newline(indent + 1);
    let text = `${line}return ${returns.parameter} ->${this.block(returns.body, indent + 1)}`;
    for (const { operation, parameter, continuation, body } of clauses) {
      text += `,${line}${operation}(${parameter}; ${continuation}) ->${this.block(body, indent + 1)}`;
    }
    return `${shallow ? "shallow " : ""}handler {${text}${this.newline(indent)}}`;
  }
}

function isCompound({ kind }: Computation): boolean {
  return kind === "do" || kind === "if" || kind === "with" || kind === "within";
}

export function showComputation(c: Computation): string {
  return new Printer().computation(c, 0);
}

/** The computation that a state stands for, with its focus in square brackets. */
export function showState({ focus, context }: State): string {
  let text = `[${abridge(new Printer(16).computation(focus, 0), 300)}]`;
  let link = context;
  for (let shown = 0; link && shown < FRAMES_SHOWN; link = link.next, shown++) {
    const { frame } = link;
    const printer = new Printer(3);
    if (frame.kind === "with") {
      text = `with ${abridge(printer.term(frame.handler, OPEN, 0), 100)} handle ${text}`;
    } else {
      const first = shown > 0 ? `(${text})` : text;
      text = `do ${frame.name} <- ${first} in ${abridge(printer.computation(frame.rest, 0), 100)}`;
    }
  }
  return link ? `… ${text} …` : text;
}
