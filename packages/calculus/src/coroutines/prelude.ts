// The λac functions that translated handlers call. A handler runs its body as a coroutine, and an
// operation yields `Eff`. A handler with no clause for it yields `Resend`, with a way to go on.
// For handlers of several operations (§5.1), `handles` tests an effect and `effh` is told which.
import {
  apply,
  coroutine,
  type Definition,
  define,
  lambda,
  letIn,
  letRec,
  match,
  NIL,
  type Pattern,
  type Term,
  tagged,
} from "./ac-terms.js";

const EFF: Pattern = { tag: "Eff", parts: ["eff", "v"] };

/** The two ways that a clause's `k` is made, and the way on that a resent operation carries. */
export interface Continuations {
  /** For an operation that the coroutine itself yields. */
  readonly direct: Term | string;
  /** For one that an inner handler resends, with its own way on in `k`. */
  readonly resent: Term | string;
  /** For one that an inner handler resends, and that this handler resends in turn. */
  readonly passed: Term | string;
}

/** The body of a handler function: the part that Figs. 3.9 and 7.1 have in common. */
export function handlerBody(helpers: readonly Definition[], k: Continuations): Term {
  const guard = apply("handles", "eff");
  const handle = match("r", [
    { pattern: EFF, guard, body: apply("effh", "eff", "v", k.direct) },
    { pattern: EFF, body: coroutine("yield", tagged("Resend", "r", "continue")) },
    {
      pattern: { tag: "Resend", parts: [EFF, "k"] },
      guard,
      body: apply("effh", "eff", "v", k.resent),
    },
    {
      pattern: { tag: "Resend", parts: ["effv", "k"] },
      body: coroutine("yield", tagged("Resend", "effv", k.passed)),
    },
    { pattern: "_", body: apply("vh", "r") },
  ]);
  const functions = [
    define("continue", ["arg"], apply("handle", coroutine("resume", "co", "arg"))),
    ...helpers,
    define("handle", ["r"], handle),
  ];
  return letIn("co", coroutine("create", "th"), letRec(functions, apply("continue", NIL)));
}

/** `λ_. k arg`: the inner handler's way on, as the body of a new coroutine. */
export const RESUME_INNER: Term = lambda(["_"], apply("k", "arg"));

/**
 * A second call of `continue` would go on from wherever the coroutine has got to since the first.
 * The coroutine `used` ends at the first call, so that a second one is an error.
 */
const once = define(
  "once",
  ["k"],
  letIn(
    "used",
    coroutine("create", lambda(["_"], NIL)),
    lambda(["arg"], letIn("_", coroutine("resume", "used", NIL), apply("k", "arg"))),
  ),
);

/** Fig. 3.9. */
const deep = define(
  "handler",
  ["handles", "vh", "effh", "th"],
  handlerBody(
    [
      define(
        "rehandle",
        ["k", "arg"],
        apply("handler", "handles", "continue", "effh", RESUME_INNER),
      ),
    ],
    {
      direct: apply("once", "continue"),
      resent: apply("once", apply("rehandle", "k")),
      passed: apply("rehandle", "k"),
    },
  ),
);

const relay = apply("continue'", coroutine("yield", "r"));

/**
 * Fig. 7.1, corrected. The primed functions go on without the handler: they relay whatever the
 * coroutine yields. `rehandle` spreads one handler over several coroutines, so each needs a second
 * way to deliver its value, `vh'`, for when the handler has been spent in the meantime.
 */
const layer = define(
  "layer†",
  ["handles", "vh", "vh'", "effh", "th"],
  handlerBody(
    [
      define(
        "rehandle",
        ["k", "arg"],
        apply("layer†", "handles", "continue", "continue'", "effh", RESUME_INNER),
      ),
      define("continue'", ["arg"], apply("handle'", coroutine("resume", "co", "arg"))),
      define("rehandle'", ["k", "arg"], apply("continue'", apply("k", "arg"))),
      define(
        "handle'",
        ["r"],
        match("r", [
          { pattern: { tag: "Eff", parts: ["_", "_"] }, body: relay },
          { pattern: { tag: "Resend", parts: ["_", "_"] }, body: relay },
          { pattern: "_", body: apply("vh'", "r") },
        ]),
      ),
    ],
    {
      direct: apply("once", "continue'"),
      resent: apply("once", apply("rehandle'", "k")),
      passed: apply("rehandle", "k"),
    },
  ),
);

const shallow = define(
  "handler†",
  ["handles", "vh"],
  apply("layer†", "handles", "vh", lambda(["x"], "x")),
);

/** What a program needs around it if it has deep handlers, and if it has shallow ones. */
export interface Prelude {
  readonly deep: readonly Definition[];
  readonly shallow: readonly Definition[];
}

export const PRELUDE: Prelude = { deep: [once, deep], shallow: [once, layer, shallow] };
