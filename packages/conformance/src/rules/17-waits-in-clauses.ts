import {
  Async,
  type Computation,
  type Continuation,
  effect,
  fx,
  handle,
  handler,
  mask,
  type Opaque,
  op,
  wait,
} from "@reprise/core";
import type { Case } from "../case.js";
import { resultOf, returned, threw, traceOf, untyped } from "../observe.js";
import { play, type Scene } from "../scene.js";
import { Amb, Ask, add, caught, everyOutcome, guarded, Log, logTo, state } from "../vocabulary.js";

const Http = effect("Http", { get: op<(url: string) => string>() });
const Net = effect("Net", { send: op<() => string>() });

type Task = Continuation<Opaque, unknown>;

/** By the types only its promise can answer a wait. The handlers here answer with a name. */
const fake = (name: string): Opaque => untyped(name);

/** A wait whose result says which handler served it. */
const whoServes = wait(async () => "runAsync");
const serve = (name: string) => handler(Async).control({ wait: (k) => k(fake(name)) });
const get = Http.get("a");
const http = handler(Http).tail({ get: () => whoServes });
const net = handler(Net).tail({ send: () => whoServes });
const overNet = handler(Http).tail({ get: () => Net.send() });
const text = handler(Http).return((body: string) => body);
const servingHttp = handler(Http, Async).return((body: string) => body);

function servedBy(
  title: string,
  program: Computation<string, typeof Async>,
  expected: string,
): Case {
  return { title, rules: [17, 2], run: resultOf(program.handle(serve("outer"))), expected };
}

/** A handler of `Async` that detaches each waiting task into `tasks`. */
function parkIn(tasks: Task[]) {
  return handler(Async)
    .return((value: unknown) => value)
    .control({ wait: (k) => void tasks.push(k.detach()) });
}

/** Starts every task and its wait, then finishes each in turn. A task may wait once. */
const all = fx(function* <E>(tasks: Computation<string, E>[]) {
  const pending: { k: Task; promise: PromiseLike<Opaque> }[] = [];
  const starting = handler(Async)
    .return((value: unknown) => value)
    .control({
      wait: (k, start) =>
        pending.push({ k: k.detach(), promise: start(new AbortController().signal) }),
    });
  for (const task of tasks) yield* task.handle(starting);
  const results: unknown[] = [];
  for (const { k, promise } of pending) results.push(yield* k(yield* wait(() => promise)));
  return results;
});

const fetchBoth = all([Http.get("a"), Http.get("b")]);
const slowHttp = ({ until }: Scene) => handler(Http).tail({ get: until });

export const waitsInClauses: Case[] = [
  {
    title: "a multi continuation still needs its tail clause's handler when it is resumed again",
    rules: [17, 7],
    run: ({ run }) => {
      const kept: Computation<unknown>[] = [];
      const waiting = wait(() => Promise.resolve(0));
      const keeping = handler(Async).multi({
        wait(k) {
          kept.push(k.detach()(untyped(2)));
          return k(untyped(1));
        },
      });
      const forwarding = handler(Async).tail({ wait: (start) => wait(start) });
      const asking = handler(Ask).tail({ ask: () => waiting });
      const first = run(untyped(Ask.ask().handle(forwarding).handle(keeping).handle(asking)));
      return [first, run(caught(kept[0]))];
    },
    expected: [1, /ContinuationError/],
  },
  {
    title:
      "a continuation no longer needs a handler once the tail clause that it held has finished",
    rules: [17, 7],
    run: ({ run }) => {
      const kept: Computation<unknown>[] = [];
      const waiting = wait(() => Promise.resolve(0));
      const inner = handler(Async).control({
        wait(k) {
          kept.push(k.detach()(untyped(1)));
          return waiting.map(untyped);
        },
      });
      const outer = handler(Async).control({
        wait(k) {
          kept.push(k.detach()(untyped(2)));
          return kept[0].map(untyped);
        },
      });
      const asking = handler(Ask).tail({ ask: () => waiting });
      return [run(untyped(Ask.ask().handle(inner).handle(outer).handle(asking))), run(kept[1])];
    },
    expected: [1, 2],
  },
  servedBy(
    "a tail clause's wait goes to the Async handler nearest the operation",
    get.handle(serve("near")).handle(serve("far")).handle(http),
    "near",
  ),
  servedBy(
    "a tail clause's wait goes outside when there is no Async handler inside",
    get.handle(http),
    "outer",
  ),
  servedBy(
    "a control clause's wait goes outside its handler",
    get.handle(serve("near")).handle(text.control({ get: (k) => whoServes.flatMap(k) })),
    "outer",
  ),
  servedBy(
    "an abort clause's wait goes outside its handler",
    get.handle(serve("near")).handle(text.abort({ get: () => whoServes })),
    "outer",
  ),
  servedBy(
    "a tail clause's wait goes outside if its own handler handles Async",
    get
      .handle(serve("near"))
      .handle(servingHttp.tail({ get: () => whoServes }).control({ wait: (k) => k(fake("own")) })),
    "outer",
  ),
  servedBy(
    "a tail clause's wait goes to an Async handler that the clause installs",
    get
      .handle(serve("near"))
      .handle(handler(Http).tail({ get: () => whoServes.handle(serve("clause's")) })),
    "clause's",
  ),
  servedBy(
    "a wait at the end of a chain of tail clauses goes to the handler nearest the first operation",
    get.handle(serve("near")).handle(overNet).handle(serve("between")).handle(net),
    "near",
  ),
  servedBy(
    "a wait in a chain of tail clauses does not enter a handler that handles Async itself",
    get
      .handle(serve("near"))
      .handle(servingHttp.tail({ get: () => Net.send() }).control({ wait: (k) => k(fake("own")) }))
      .handle(serve("between"))
      .handle(net),
    "between",
  ),
  servedBy(
    "a tail clause of Async that waits passes the wait outward, not back to itself",
    get
      .handle(handler(Async).tail({ wait: () => whoServes.map((name) => fake(`via ${name}`)) }))
      .handle(serve("between"))
      .handle(http),
    "via between",
  ),
  servedBy(
    "a mask of Async around the operation applies to its tail clause's wait",
    mask(Async, get).handle(serve("near")).handle(serve("far")).handle(http),
    "far",
  ),
  servedBy(
    "a mask of Async in a tail clause skips the handler nearest the operation",
    get
      .handle(serve("near"))
      .handle(serve("far"))
      .handle(handler(Http).tail({ get: () => mask(Async, whoServes) }))
      .handle(serve("skipped")),
    "far",
  ),
  {
    title: "a tail clause's other effects still go outside, before and after its wait",
    rules: [17, 2],
    run: traceOf((trace) => {
      const logging = handler(Http).tail({
        *get() {
          yield* Log.log("before");
          const name = yield* whoServes;
          yield* Log.log("after");
          return name;
        },
      });
      return get
        .handle(logTo(trace, "innermost: "))
        .handle(serve("near"))
        .handle(logTo(trace, "inner: "))
        .handle(logging)
        .handle(logTo(trace, "outer: "))
        .handle(serve("outer"));
    }),
    expected: ["outer: before", "outer: after", returned("near")],
  },
  {
    title: "the clause that serves a tail clause's wait has the handlers outside its own",
    rules: [17, 2],
    run: ({ run }) => {
      const count = add(1).map((n) => fake(`${n}`));
      const served = [
        get.handle(handler(Async).tail({ wait: () => count })),
        get.handle(handler(Async).control({ wait: (k) => count.flatMap(k) })),
      ];
      return served.map((body) =>
        run(body.handle(state(10)).handle(http).handle(state(20)).handle(serve("outer"))),
      );
    },
    expected: ["11", "11"],
  },
  {
    title: "an inner Async handler can abort a tail clause's wait, as a timeout does",
    rules: [17, 10],
    run: traceOf((trace) =>
      guarded(trace, "body", get)
        .handle(handler(Async).abort({ wait: () => "timed out" }))
        .map((result) => `${result}, went on`)
        .handle(handler(Http).tail({ get: () => guarded(trace, "clause", whoServes) }))
        .handle(serve("outer")),
    ),
    expected: ["clause", "body", returned("timed out, went on")],
  },
  {
    title: "the waits of tail clauses overlap under a scheduler inside their handler",
    rules: [17, 7],
    run: play(["resolve b", "resolve a"], (scene) => fetchBoth.handle(slowHttp(scene))),
    expected: ["wait a", "wait b", "resolve b", "resolve a", returned(["A", "B"])],
  },
  {
    title: "tail clauses that overlap share their handler's local",
    rules: [17, 5],
    run: play(["resolve a", "resolve b"], ({ until }) =>
      fetchBoth.handle(
        handler(Http)
          .local(() => 0)
          .tail({
            *get(url) {
              this.local++;
              return `${yield* until(url)}${this.local--}`;
            },
          }),
      ),
    ),
    expected: ["wait a", "wait b", "resolve a", "resolve b", returned(["A2", "B1"])],
  },
  {
    title: "a control clause that waits holds up every task inside its handler",
    rules: [17],
    run: play(["resolve a", "resolve b"], ({ until, trace }) =>
      all(["a", "b"].map((url) => Http.get(url).map((body) => `${trace(body)}`))).handle(
        handler(Http).control({ get: (k, url) => until(url).flatMap(k) }),
      ),
    ),
    expected: ["wait a", "resolve a", "A", "wait b", "resolve b", "B", returned([])],
  },
  {
    title: "a k that holds an unfinished tail clause cannot be resumed outside its handler",
    rules: [7, 17],
    run: traceOf((trace, { run }) => {
      const tasks: Task[] = [];
      run(get.handle(parkIn(tasks)).handle(http).handle(serve("outer")));
      trace(
        run(
          caught(tasks[0](fake("late")))
            .handle(http)
            .handle(serve("outer")),
        ),
      );
      return tasks[0](fake("late"));
    }),
    expected: ["caught ContinuationError", threw("ContinuationError", /tail/, /Async\.wait/)],
  },
  {
    title: "a k refused outside its tail clause's handler is unused, and can be resumed inside",
    rules: [7, 17],
    run: resultOf(() => {
      const tasks: Task[] = [];
      const resumingOutside = handler(Net).control({
        send: (k) =>
          caught(tasks[0](fake("outside")))
            .map(String)
            .flatMap(k),
      });
      return handle(function* () {
        yield* get.handle(parkIn(tasks));
        return [yield* Net.send(), yield* tasks[0](fake("inside"))];
      }, http)
        .handle(resumingOutside)
        .handle(serve("outer"));
    }),
    expected: ["caught ContinuationError", "inside"],
  },
  {
    title: "a tail clause's handler is the same one after its own control clause has resumed",
    rules: [7, 17, 5],
    run: resultOf(() => {
      const tasks: Task[] = [];
      const both = handler(Http, Net)
        .local(() => "old")
        .tail({
          *get() {
            return `${yield* whoServes} ${this.local}`;
          },
        })
        .control({
          send(k) {
            this.local = "new";
            return k("sent");
          },
        });
      return get
        .handle(parkIn(tasks))
        .flatMap(Net.send)
        .flatMap(() => tasks[0](fake("resumed")))
        .handle(both)
        .handle(serve("outer"));
    }),
    expected: "resumed new",
  },
  {
    title: "a resumed tail clause skips the handlers between the resumption and its own",
    rules: [17, 2, 7],
    run: resultOf(() => {
      const tasks: Task[] = [];
      const counting = handler(Http).tail({
        get: () => whoServes.flatMap(() => add(1)).map(String),
      });
      return get
        .handle(parkIn(tasks))
        .flatMap(() => tasks[0](fake("resumed")).handle(state(10)).handle(state(20)))
        .handle(counting)
        .handle(state(30))
        .handle(serve("outer"));
    }),
    expected: "31",
  },
  {
    title: "a replay of a body that served the wait of a clause outside is a ReplayError",
    rules: [14, 17],
    run: traceOf((trace) =>
      handle(function* () {
        trace(`${yield* get.handle(serve("near"))} ${yield* Amb.flip()}`);
      }, everyOutcome())
        .handle(http)
        .handle(serve("outer")),
    ),
    expected: ["near true", threw("ReplayError", /wait/)],
  },
  {
    title: "a body can be replayed if it served only its own clauses' waits",
    rules: [12, 17],
    run: resultOf(
      handle(function* () {
        return `${yield* get.handle(serve("near")).handle(http)} ${yield* Net.send()} ${yield* Amb.flip()}`;
      }, everyOutcome<string>())
        .handle(net)
        .handle(serve("outer")),
    ),
    expected: ["near outer true", "near outer false"],
  },
];
