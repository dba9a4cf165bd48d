import { type Async, type Computation, ensure, fx, sync, wait } from "@reprise/core";
import {
  acquire,
  all,
  type Choice,
  channel,
  choose,
  failure,
  race,
  scope,
  spawn,
} from "@reprise/std";

export const Stop = failure("Stop").of<null>();

type Node = Computation<unknown, Async | Choice | typeof Stop>;

function generatorOf(seed: number): (below: number) => number {
  let state = Math.imul(seed + 1, 0x9e3779b9);
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (state >>> 12) % below;
  };
}

/** What a random program does to the outside, and the signal that cancels it at one point. */
export class World {
  readonly controller = new AbortController();
  readonly inFlight = new Set<() => void>();
  readonly scopes: { acquired: object[]; released: object[] }[] = [];
  readonly errors = new Set<unknown>();
  /** How many requests of cleanup were aborted. */
  cutShort = 0;
  /** How many requests were started again by a replay. */
  repeated = 0;
  private points = 0;
  private readonly pick: (below: number) => number;

  constructor(
    readonly seed: number,
    private readonly cancelAt: number,
    private readonly reason: unknown,
  ) {
    this.pick = generatorOf(~seed);
  }

  /** A place where the cancellation may come: in the program's code, or between its steps. */
  point(): void {
    if (this.points++ === this.cancelAt) this.controller.abort(this.reason);
  }

  request(inCleanup = false): Computation<void, Async> {
    // A replay gets the same ticket from the record.
    return sync(() => ({ starts: 0 })).flatMap((ticket) =>
      wait((signal) => {
        this.repeated += ticket.starts++;
        return new Promise<void>((resolve) => {
          this.inFlight.add(resolve);
          signal.addEventListener("abort", () => {
            this.inFlight.delete(resolve);
            if (inCleanup) this.cutShort++;
          });
          this.point();
        });
      }),
    );
  }

  /** Settles one or two requests at once. False if there was nothing to do. */
  settleSome(): boolean {
    if (this.inFlight.size === 0) return false;
    for (let count = 1 + this.pick(2); count > 0 && this.inFlight.size > 0; count--) {
      const settle = [...this.inFlight][this.pick(this.inFlight.size)];
      this.point();
      this.inFlight.delete(settle);
      settle();
    }
    return true;
  }
}

export function randomProgram(world: World): Node {
  const pick = generatorOf(world.seed);
  const fail = sync(() => {
    const error = new Error(`error ${world.errors.size}`);
    world.errors.add(error);
    throw error;
  });
  const trouble = (): Node => [fail, Stop.raise(null)][pick(14)] ?? sync(() => world.point());

  function scoped(depth: number): Node {
    const [task, body, getting, releasing] = [node(depth), node(depth), trouble(), trouble()];
    const end = pick(3);
    return scope(function* () {
      const log = yield* sync(
        () => world.scopes[world.scopes.push({ acquired: [], released: [] }) - 1],
      );
      const resource = acquire(
        function* () {
          yield* world.request(true);
          return yield* sync(
            () => log.acquired[log.acquired.push({ id: log.acquired.length }) - 1],
          );
        },
        function* (held) {
          yield* world.request(true);
          yield* sync(() => log.released.push(held));
          yield* releasing;
        },
      );
      yield* resource;
      const child = yield* spawn(resource.flatMap(() => task));
      yield* getting;
      yield* all([resource, body]);
      if (end === 0) yield* child.join();
      if (end === 1) yield* child.cancel();
    });
  }

  const talk = fx(function* (before: Node, each: Node) {
    const messages = channel<number>();
    const send = before.flatMap(() => all([1, 2, 3].map(messages.send)));
    yield* all([ensure(send, messages.close()), messages.consume(() => each)]);
  });

  function node(depth: number): Node {
    const next = (): Node => node(depth - 1);
    if (depth === 0) {
      const [last, options] = [trouble(), pick(8) === 0 ? [1, 2] : [1]];
      return world.request().flatMap(() => choose(options).flatMap(() => last));
    }
    switch (pick(7)) {
      case 0:
        return all([next(), next(), next()], { limit: 2 });
      case 1:
        return race([next(), next()]);
      case 2: {
        const cleanup = world.request(true);
        return ensure(next(), cleanup);
      }
      case 3:
        return talk(next(), world.request());
      case 4:
        return node(0);
      default:
        return scoped(depth - 1);
    }
  }

  return node(3);
}
