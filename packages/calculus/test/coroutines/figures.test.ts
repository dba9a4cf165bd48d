// The thesis's rules as printed, on the smallest programs that tell them from the sound ones.
import { describe, expect, it } from "vitest";
import { lambdaAc, toLambdaAc } from "../../src/coroutines/ac-machine.js";
import { Configuration } from "../../src/coroutines/ac-step.js";
import { apply, coroutine, type Definition, define } from "../../src/coroutines/ac-terms.js";
import {
  type Continuation,
  evaluating,
  type Stack,
  type State,
  step,
} from "../../src/coroutines/cek.js";
import { cek } from "../../src/coroutines/cek-machine.js";
import {
  type Continuations,
  handlerBody,
  PRELUDE,
  type Prelude,
  RESUME_INNER,
} from "../../src/coroutines/prelude.js";
import { toCoroutines } from "../../src/coroutines/translate.js";
import { parse, showValue, type Value } from "../../src/index.js";
import { bind } from "../../src/language/environment.js";
import { Meter } from "../../src/language/machine.js";
import { failure, result } from "../running.js";

const SIGNATURE = "effect a : unit -> int  effect b : unit -> int\n";

function runWith(prelude: Prelude, source: string): string {
  const { body } = parse(source);
  const configuration = new Configuration(toCoroutines(body, prelude), body.at, new Meter());
  while (configuration.step());
  const { value } = configuration;
  return typeof value === "object" && value?.kind === "tagged"
    ? value.tag
    : showValue(value as Value);
}

function printed(name: string, helpers: Definition[], continuations: Continuations): Definition[] {
  const rehandle = define(
    "rehandle",
    ["k", "arg"],
    apply(name, "handles", "continue", "effh", RESUME_INNER),
  );
  return [
    define(
      name,
      ["handles", "vh", "effh", "th"],
      handlerBody([rehandle, ...helpers], continuations),
    ),
  ];
}

function expectSound(source: string, expected: string): void {
  expect([result(source), result(source, cek), result(source, lambdaAc)]).toEqual([
    expected,
    expected,
    expected,
  ]);
}

describe("Fig. 7.1 as printed", () => {
  const shallow = printed(
    "handler†",
    [
      define("continue'", ["arg"], coroutine("resume", "co", "arg")),
      define("rehandle'", ["k", "arg"], coroutine("resume", coroutine("create", "k"), "arg")),
    ],
    { direct: "continue'", resent: apply("rehandle", "k"), passed: apply("rehandle'", "k") },
  );
  const asPrinted = (source: string): string => runWith({ deep: PRELUDE.deep, shallow }, source);

  it("is right while the body performs one operation under one handler", () => {
    expect(asPrinted(`${SIGNATURE}with shallow handler { a(_; k) -> k 1 } handle a () + 1`)).toBe(
      "2",
    );
  });

  it("gives the next operation to the clause as the value of k, where it should be resent", () => {
    const source = `${SIGNATURE}with handler { a(_; k) -> 2 } handle
      with shallow handler { a(_; k) -> k 0; 1 } handle a (); a ()`;
    expect(asPrinted(source)).toBe("1");
    expectSound(source, "2");
  });

  it("stays in place after taking an operation that an inner handler resent", () => {
    const source = `${SIGNATURE}with shallow handler { return _ -> 1, a(_; k) -> k 2 } handle
      with handler {} handle a ()`;
    expect(asPrinted(source)).toBe("1");
    expectSound(source, "2");
  });

  it("is lost, with the rest of its body, after resending what an inner handler resent", () => {
    const source = `${SIGNATURE}with handler { a(_; k) -> k 1 } handle
      with shallow handler { return _ -> 2 } handle with handler {} handle a ()`;
    expect(asPrinted(source)).toBe("1");
    expectSound(source, "2");
  });
});

describe("Fig. 3.9 as printed", () => {
  const rehandled = apply("rehandle", "k");
  const deep = printed("handler", [], { direct: "continue", resent: rehandled, passed: rehandled });
  const asPrinted = (source: string): string => runWith({ deep, shallow: [] }, source);

  it("rehandles soundly through three handlers, applying each return clause once", () => {
    const source = `${SIGNATURE}with handler { return x -> [x], a(_; k) -> 0 :: k 1 } handle
      with handler { return x -> x * 10, b(_; k) -> k 2 + a () } handle
      with handler { return x -> x + 100 } handle a () + b () + a () + b ()`;
    expect(asPrinted(source)).toBe("[0, 0, 0, 0, 1062]");
    expectSound(source, "[0, 0, 0, 0, 1062]");
  });

  it("lets a second resumption go on from a later operation, where ours refuses it", () => {
    const source = `${SIGNATURE}with handler { a(_; k) -> k 0; k 0, b(_; k) -> 2 } handle a (); b (); 1`;
    expect(asPrinted(source)).toBe("1");
    expect(result(source)).toBe("2");
    expect(failure(() => result(source, lambdaAc))).toMatch(/^2:32 fragment: .* a second time/);
  });
});

describe("HandlePerform of Fig. 3.4 as the thesis describes it", () => {
  /** Moves the handler's frame out of the new continuation, and back on to the stack. */
  function leavingHandler(state: State): State {
    const { name, value, outer } = state.env as NonNullable<State["env"]>;
    const { frame, next } = (value as Continuation).frames as NonNullable<Stack>;
    const k: Continuation = { kind: "function", frames: next };
    return { ...state, env: bind<Value>(outer, name, k), stack: { frame, next: state.stack } };
  }

  it("gives a clause's answer to its own return clause", () => {
    const source = `${SIGNATURE}with handler { return _ -> 1, a(_; k) -> 2 } handle a ()`;
    const meter = new Meter();
    let state = evaluating("Start", parse(source).body, undefined, undefined);
    for (let next = step(state, meter); next; next = step(state, meter)) {
      state = next.rule === "HandlePerform" ? leavingHandler(next) : next;
    }
    expect(state.value).toBe(1);
    expectSound(source, "2");
  });
});

describe("the translation", () => {
  it("changes only the names in a program with no effects", () => {
    expect(toLambdaAc.translate(parse("let f = fun x -> x + 1 in f 2"))).toBe(
      "let f' = λx'. x' + 1 in\nf' 2",
    );
  });

  it("makes an operation a yield, and brings in only the handler functions that are used", () => {
    const text = toLambdaAc.translate(
      parse(`${SIGNATURE}with handler { a(_; k) -> k 1 } handle a ()`),
    );
    expect(text).toContain("(λ_. yield (Eff #a nil))");
    expect(text).toContain("rehandle k arg = handler handles continue effh (λ_. k arg)");
    expect(text).not.toContain("†");
  });

  it("runs by the rules of Figs. 3.7 and 3.8", () => {
    const rules = new Set<string>();
    const program = parse(`${SIGNATURE}with handler { a(_; k) -> k 1 } handle a ()`);
    lambdaAc.run(program, { onStep: ({ rule }) => rules.add(rule) });
    expect([...rules].sort().join(" ")).toBe(
      "App Create LabelledReturn Let LetRec Lookup Match MatchWhen Resume Yield",
    );
  });
});
