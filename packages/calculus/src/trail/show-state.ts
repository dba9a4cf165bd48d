import { abridge } from "../language/layout.js";
import { OPEN, showPrimitive } from "../language/print.js";
import type { Expression } from "../language/syntax.js";
import { showValue } from "../language/value.js";
import { excerpt, EXCERPT_WIDTH as WIDTH } from "./excerpt.js";
import { inSourceOrder } from "./operands.js";
import type { Contexts, Continuation, Frame, MetaContinuation, State, Trail } from "./state.js";

const ITEMS = 4;
const PART_WIDTH = 280;

function showFrame(frame: Frame): string {
  const atom = (e: Expression): string =>
    e.kind === "literal" || e.kind === "variable" ? excerpt(e) : `(${excerpt(e)})`;
  switch (frame.kind) {
    case "app1":
      return `□ ${atom(frame.e.argument)}`;
    case "app2":
      return `${showValue(frame.callee, WIDTH)} □`;
    case "call":
      return `${frame.e.operation} □`;
    case "let":
      return `let ${frame.e.name} = □ in …`;
    case "if":
      return "if □ then … else …";
    case "with":
      return "with □ handle …";
    case "operand": {
      const before = inSourceOrder(frame.evaluated).slice(0, WIDTH);
      const after = frame.e.operands.slice(frame.index + 1, frame.index + WIDTH);
      const parts = [...before.map((value) => showValue(value, WIDTH)), "□", ...after.map(atom)];
      return showPrimitive(frame.e.name, parts, (part) => part, OPEN);
    }
  }
}

function showContinuation(continuation: Continuation): string {
  const items: string[] = [];
  let rest = continuation;
  for (; rest && items.length < ITEMS; rest = rest.rest)
    items.push(abridge(showFrame(rest.frame), WIDTH));
  return `[${[...items, ...(rest ? ["…"] : [])].join("; ")}]`;
}

function showTrail(trail: Trail): string {
  if (!trail) return "•";
  const items: string[] = [];
  const pending: Contexts[] = [trail];
  for (let visits = 0; visits < WIDTH && items.length < ITEMS; visits++) {
    const next = pending.pop();
    if (next?.kind === "context") items.push(showContinuation(next.continuation));
    else if (next) pending.push(next.second, next.first);
  }
  return [...items, ...(pending.length > 0 ? ["…"] : [])].join(" :: ");
}

function showMeta(meta: MetaContinuation): string {
  const items: string[] = [];
  let rest = meta;
  for (; rest && items.length < ITEMS; rest = rest.rest) {
    const { shallow, clauses } = rest.handler.syntax;
    const operations = abridge(clauses.map(({ operation }) => operation).join(", "), WIDTH);
    const handler = `${shallow ? "shallow" : "deep"} {${operations}}`;
    items.push(`(${showContinuation(rest.continuation)}, ${showTrail(rest.trail)}, ${handler})`);
  }
  return [...items, rest ? "…" : "[]"].join(" :: ");
}

/** `⟨e, ρ, c, t, m⟩` or `⟨c, v, t, m⟩`, with only the innermost parts of each stack. */
export function showState({ control, continuation, trail, meta }: State): string {
  const c = showContinuation(continuation);
  const focus =
    control.kind === "evaluate"
      ? `${excerpt(control.e)}, ρ, ${c}`
      : `${c}, ${showValue(control.value, WIDTH)}`;
  return `⟨${[focus, showTrail(trail), showMeta(meta)].map((part) => abridge(part, PART_WIDTH)).join(", ")}⟩`;
}
