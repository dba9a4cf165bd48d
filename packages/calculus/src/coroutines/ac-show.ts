import { abridge, Layout } from "../language/layout.js";
import { APPLICATION, ATOM, OPEN, parenthesize, showPrimitive } from "../language/print.js";
import { showValue } from "../language/value.js";
import type { AcValue, Configuration } from "./ac-step.js";
import type { Pattern, Term, TermOf } from "./ac-terms.js";

/** How far out from the focus a trace looks for the coroutines that are running. */
const FRAMES_SEARCHED = 200;

function showPattern(pattern: Pattern, needed: number): string {
  if (typeof pattern === "string") return pattern;
  if ("effect" in pattern) return `#${pattern.effect}`;
  const parts = pattern.parts.map((part) => showPattern(part, ATOM));
  return parenthesize([pattern.tag, ...parts].join(" "), APPLICATION, needed);
}

function isCompound({ kind }: Term): boolean {
  return kind === "let" || kind === "letrec" || kind === "if" || kind === "match";
}

class Printer extends Layout {
  term(t: Term, needed: number, indent: number): string {
    if (this.exhausted()) return "…";
    let text: string;
    switch (t.kind) {
      case "literal":
        return t.value === null ? "nil" : this.value(t.value);
      case "variable":
        return t.name;
      case "effect":
        return `#${t.name}`;
      case "strict":
        if (t.action.kind === "primitive") {
          return showPrimitive(
            t.action.name,
            t.operands,
            (u, n) => this.term(u, n, indent),
            needed,
          );
        }
        text = t.action.kind === "tag" ? t.action.tag : t.action.kind;
        for (const operand of t.operands) text += ` ${this.term(operand, ATOM, indent)}`;
        return parenthesize(text, APPLICATION, needed);
      case "apply": {
        const inner =
          t.operands.length > 1 && t.operands[0].kind === "lambda" ? indent + 1 : indent;
        const gap = inner > indent ? this.newline(inner) : " ";
        text = this.term(t.callee, APPLICATION, indent);
        for (const operand of t.operands) text += gap + this.term(operand, ATOM, inner);
        return parenthesize(text, APPLICATION, needed);
      }
      case "lambda":
        text = `λ${t.parameters.join(" ")}.${this.gap(t.body, indent)}`;
        text += this.term(t.body, OPEN, indent + 1);
        break;
      case "let":
        text = `let ${t.name} =${this.gap(t.value, indent)}${this.term(t.value, OPEN, indent + 1)} in`;
        text += this.newline(indent) + this.term(t.rest, OPEN, indent);
        break;
      case "letrec":
        text = this.definitions(t, indent) + this.newline(indent) + this.term(t.rest, OPEN, indent);
        break;
      case "if":
        text = `if ${this.term(t.condition, OPEN, indent)} then`;
        text += this.gap(t.consequent, indent) + this.term(t.consequent, OPEN, indent + 1);
        text += `${this.newline(indent)}else${this.gap(t.alternative, indent)}`;
        text += this.term(t.alternative, OPEN, indent + 1);
        break;
      case "match":
        text = `match ${this.term(t.subject, OPEN, indent)} with`;
        for (const { pattern, guard, body } of t.cases) {
          text += `${this.newline(indent)}| ${showPattern(pattern, OPEN)}`;
          if (guard) text += ` when ${this.term(guard, OPEN, indent)}`;
          text += ` -> ${this.term(body, OPEN + 1, indent + 1)}`;
        }
    }
    return parenthesize(text, OPEN, needed);
  }

  private gap(body: Term, indent: number): string {
    return isCompound(body) ? this.newline(indent + 1) : " ";
  }

  private definitions({ functions }: TermOf<"letrec">, indent: number): string {
    let text = "";
    for (const { name, lambda } of functions) {
      text += `${text ? "and" : "let rec"} ${name} ${lambda.parameters.join(" ")} =`;
      text += this.gap(lambda.body, indent) + this.term(lambda.body, OPEN, indent + 1);
      text += this.newline(indent);
    }
    return `${text}in`;
  }
}

export function showTerm(term: Term): string {
  return new Printer().term(term, OPEN, 0);
}

function showAcValue(value: AcValue, needed: number): string {
  if (typeof value !== "object" || value === null)
    return value === null ? "nil" : showValue(value, 60);
  if (value.kind === "label") return `l${value.number}`;
  if (value.kind !== "tagged") return showValue(value, 60);
  const [first, second] = value.parts;
  const head = value.tag === "Eff" ? `#${first as string}` : showAcValue(first, ATOM);
  return parenthesize(`${value.tag} ${head} ${showAcValue(second, ATOM)}`, APPLICATION, needed);
}

/** The focus, after the labels of the coroutines that are running around it. */
export function showConfiguration({ term, value, context }: Configuration): string {
  const labels = context
    .slice(-FRAMES_SEARCHED)
    .flatMap((frame) => (frame.kind === "label" ? [`l${frame.label.number}: `] : []));
  const cut = context.length > FRAMES_SEARCHED || labels.length > 8 ? "… " : "";
  const focus = term ? abridge(new Printer(20).term(term, OPEN, 0), 200) : showAcValue(value, OPEN);
  return `${cut}${labels.slice(-8).join("")}[${focus}]`;
}
