// Has a program pass objects through its operations. That must not change what it does, so the model
// knows nothing of objects: one that comes back as another shows as a wrong number.
import type { Dice } from "../dice.js";
import { CHILDREN, type Node, type Program } from "./syntax.js";

export function withObjects(program: Program, dice: Dice): Program {
  const holds = dice.chance(60);

  function lending(given: Node): Node {
    let node = given;
    for (const key of CHILDREN) {
      const child: Node | undefined = Reflect.get(node, key);
      if (child) node = { ...node, [key]: lending(child) };
    }
    if (node.kind === "perform") node = { ...node, lends: dice.chance(80) };
    if (node.kind === "handle") {
      const clauses = node.handler.clauses.map((clause) => ({
        ...clause,
        gives: dice.chance(80),
        body: lending(clause.body),
      }));
      node = { ...node, handler: { ...node.handler, clauses } };
    }
    const around = holds && ["perform", "bind", "resume", "resumeKept"].includes(node.kind);
    return around && dice.chance(20) ? { kind: "hold", body: node } : node;
  }

  return program.map((run) => ({ ...run, body: lending(run.body) }));
}
