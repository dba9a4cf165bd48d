import type { Environment } from "../language/environment.js";
import { ProgramError } from "../language/program-error.js";
import type { Location } from "../language/syntax.js";
import { showKind, showType } from "./show-type.js";
import { type Kind, type Parameter, type Signature, sameKind, type Type } from "./types.js";

const UNARY: Kind = { from: "*", to: "*" };
const BINARY: Kind = { from: "*", to: UNARY };

function find(variables: Environment<Kind>, name: string): Kind | undefined {
  let entry = variables;
  while (entry && entry.name !== name) entry = entry.outer;
  return entry?.value;
}

/** The kinding rules of section 3.2.3, for one Σ. */
export class Kinding {
  private readonly labels: ReadonlySet<string>;

  constructor(signature: Signature) {
    this.labels = new Set(Array.from(signature.values(), ({ label }) => label));
  }

  quantify(
    outer: Environment<Kind>,
    parameters: readonly Parameter[],
    at: Location,
  ): Environment<Kind> {
    return parameters.reduce<Environment<Kind>>((variables, { name, kind }) => {
      if (kind === "lab") throw new ProgramError("type", `${name} ranges over labels.`, at);
      return { name, value: kind, outer: variables };
    }, outer);
  }

  expect(type: Type, wanted: Kind, variables: Environment<Kind>, at: Location): void {
    const kind = this.kindOf(type, variables, at);
    if (sameKind(kind, wanted)) return;
    const message = `${showType(type)} has kind ${showKind(kind)}, and not ${showKind(wanted)}.`;
    throw new ProgramError("type", message, at);
  }

  kindOf(type: Type, variables: Environment<Kind>, at: Location): Kind {
    const fail = (reason: string): never => {
      throw new ProgramError("type", `${showType(type)} has no kind: ${reason}.`, at);
    };
    switch (type.kind) {
      case "variable": {
        const kind = find(variables, type.name) ?? fail("it is not bound");
        return kind === "eff" ? fail("a row variable must be the tail of a row") : kind;
      }
      case "constant":
        return type.name === "pair" ? BINARY : type.name === "list" ? UNARY : "*";
      case "label":
        return this.labels.has(type.name) ? "lab" : fail("it is not an effect");
      case "row":
        for (const name of type.labels) this.kindOf({ kind: "label", name }, variables, at);
        if (type.tail === undefined || find(variables, type.tail) === "eff") return "eff";
        return fail(`${type.tail} is not a row variable`);
      case "application": {
        const kind = this.kindOf(type.operator, variables, at);
        if (typeof kind === "string") return fail(`${showType(type.operator)} takes no argument`);
        this.expect(type.operand, kind.from, variables, at);
        return kind.to;
      }
      case "function":
        this.expect(type.parameter, "*", variables, at);
        this.expect(type.row, "eff", variables, at);
        this.expect(type.result, "*", variables, at);
        return "*";
      case "forall":
        this.expect(type.body, "*", this.quantify(variables, type.parameters, at), at);
        return "*";
    }
  }
}
