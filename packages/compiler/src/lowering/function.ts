// A generator function in direct form. It runs as a plain function does, and builds a frame only if
// a `yield*` has to wait. To go on, the runtime calls it again, and it takes its variables back.
import type * as t from "@babel/types";
import { onlyResumed } from "../analysis/resumptions.js";
import type { Owner } from "../analysis/scope.js";
import type { Body } from "../analysis/targets.js";
import { at, block, type Code, joined, js, quoted } from "../output/code.js";
import { Builder } from "./builder.js";
import { Declarations } from "./declarations.js";
import { Exits } from "./exits.js";
import { type Slot, slotsOf } from "./liveness.js";
import type { Names } from "./names.js";
import type { Rewriter } from "./rewriter.js";
import { type SiteOptions, Sites } from "./sites.js";
import { Statements } from "./statements.js";
import { StepPrinter } from "./steps.js";

/** How many variables go to one unit of the runtime's room, and how many each call has besides. */
const VARIABLES_PER_UNIT = 32;
const OVERHEAD = 16;

/** The call of the runtime's `fx` that stands in for a generator function. */
export function compileFunction(
  body: Body,
  name: string,
  rewriter: Rewriter,
  options: SiteOptions,
): Code {
  const { node, role } = body;
  const { module, names } = rewriter;
  const { runtime } = names;
  const owner = module.owners.get(node) as Owner;
  const out = new Builder(rewriter);
  const k = role === "clause" ? onlyResumed(node, module, options.continuations) : undefined;
  const sites = new Sites(out, node.body, options, k);
  const declarations = new Declarations(out, sites.expressions);
  const statements = new Statements(out, sites, declarations, new Exits(out, node));
  for (const { node: opener } of owner.scopes) {
    for (const { register } of declarations.variablesOf(opener)) out.scratch(register.name);
  }

  let parameters: Code[] = [];
  const steps = out.collect(() => {
    parameters = declarations.parameters(node);
    statements.block(node.body);
  });
  const printer = new StepPrinter(names);
  let lines = printer.list(steps);
  const slots = slotsOf(lines);
  const shown = role !== "clause" && node.type !== "ObjectMethod" ? node.id?.name : undefined;
  const variables = owner.scopes.reduce((sum, { bindings }) => sum + bindings.size, 0);
  const weight = Math.ceil((Math.max(variables, out.locals.size) + OVERHEAD) / VARIABLES_PER_UNIT);
  const self = owner.thisUses.length > 0;
  const locals = [...out.locals].map(([local, initial]) =>
    initial ? js`${local} = ${initial}` : local,
  );
  if (printer.sites > 0) {
    const usesArguments = !!module.scopes.get(node)?.bindings.get("arguments")?.references.length;
    const given = usesArguments ? "...arguments" : joined(parameters);
    const entry = entryArguments(node, parameters, names);
    const call = js`${names.host}, ${name}, ${self ? "this" : "void 0"}`;
    lines = [
      ...prologue(
        names,
        weight,
        locals,
        slots,
        entry,
        js`${runtime}.postpone(${call}, [${given}])`,
      ),
      js`${names.body}: ${block([...lines, js`${end(node)}return;`])}`,
      epilogue(
        names,
        out.guards || out.iterates,
        js`${call}, ${names.pc}, [${saving(slots, printer.sites, names)}]`,
      ),
    ];
  } else if (locals.length > 0) {
    lines = [js`let ${joined(locals)};`, ...lines];
  }

  const tracking = rewriter.plan.bodies.get(node);
  const returns = out.guards || out.iterates ? [] : printer.lastSites;
  const facts = [
    shown && `name: ${quoted(shown)}`,
    weight > 1 && `weight: ${weight}`,
    self && "self: true",
    role === "clause" && "clause: true",
    k && "resumes: true",
    out.guards && "guards: true",
    out.iterates && "iterates: true",
    typeof tracking === "number" && `stamp: ${tracking}`,
    typeof tracking === "number" && returns.length > 0 && `returns: [${returns}]`,
    typeof tracking === "object" &&
      `untracked: [${rewriter.plan.placeOf(tracking.at)}, ${quoted(tracking.reason)}]`,
  ].filter((fact) => typeof fact === "string");
  const direct = js`${at(node)}function ${name}(${joined(parameters)}) ${block(lines)}`;
  const known = facts.length > 0 ? `, { ${facts.join(", ")} }` : "";
  return {
    kind: "sealed",
    code: js`${at(body.replaces)}/* @__PURE__ */ ${runtime}.fx(${direct}${known})`,
  };
}

function end({ body }: Body["node"]): Code {
  return { kind: "at", start: (body.end as number) - 1 };
}

/** How a function reads its first two arguments. It gets more parameters if it needs them. */
function entryArguments(node: Body["node"], parameters: Code[], names: Names): Code[] {
  const rest = node.params.at(-1)?.type === "RestElement" ? parameters.length - 1 : Infinity;
  return [0, 1].map((i) => {
    if (i >= rest) return js`[${parameters[rest]}][${i - rest}]`;
    parameters[i] ??= names.fresh(`$p${i + 1}`);
    return parameters[i];
  });
}

function prologue(
  names: Names,
  weight: number,
  locals: Code[],
  slots: Slot[],
  [first, second]: Code[],
  postpone: Code,
): Code[] {
  const { runtime, host, room, pc, value, frame } = names;
  return [
    js`const ${host} = ${runtime}.host();`,
    js`let ${joined([js`${room} = ${host}.room - ${weight}`, js`${pc} = 0`, value, ...locals])};`,
    js`if (${room} < 0) ${block([
      js`if (${host}.room >= 0) return ${postpone};`,
      js`const ${frame} = ${first};`,
      js`${value} = ${second};`,
      js`${room} = ${host}.room = -${host}.room;`,
      js`${pc} = ${frame}.site;`,
      ...slots.map(({ name }, i) => js`${name} = ${frame}.slots[${i}];`),
    ])}`,
  ];
}

function epilogue({ runtime, host }: Names, guards: boolean, args: Code): Code {
  const suspend = js`${runtime}.suspend(${args})`;
  return guards
    ? js`return ${suspend};`
    : js`return ${runtime}.aborting(${host}) ? ${runtime}.PENDING : ${suspend};`;
}

/** A value is left out where it is not needed, so that a frame neither keeps nor seems to hold it. */
function saving(slots: readonly Slot[], sites: number, { pc }: Names): Code {
  return joined(
    slots.map(({ name, ranges }) => {
      const tests = ranges.map(({ first, last }) =>
        first === last && sites > 1
          ? `${pc} === ${first}`
          : [first > 1 && `${pc} >= ${first}`, last < sites && `${pc} <= ${last}`]
              .filter(Boolean)
              .join(" && "),
      );
      return tests.includes("") ? name : `${tests.join(" || ")} ? ${name} : void 0`;
    }),
  );
}

/** The name of the compiled function: its own, or else one after what it is given to. */
export function nameFor({ node, replaces }: Body, rewriter: Rewriter): string {
  if (node.type !== "ObjectMethod" && node.id) return node.id.name;
  const holder = node.type === "ObjectMethod" ? node : rewriter.module.parents.get(replaces);
  const id = (holder as t.VariableDeclarator).id ?? (holder as t.ObjectProperty).key;
  return rewriter.names.fresh(`${id?.type === "Identifier" ? id.name : "body"}$`);
}
