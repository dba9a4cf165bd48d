import { type Computation, effect, fx, type Handler, handler, op } from "@reprise/core";
import { asCleanup } from "../vocabulary.js";

const Send = effect("Send", { send: op<(n: number) => void>() });
const Receive = effect("Receive", { receive: op<() => number>() });

type Producer = Computation<number, typeof Send>;
type Consumer = Computation<number, typeof Receive>;

const ones = fx(function* () {
  for (;;) yield* Send.send(1);
});

const sum = fx(function* (count: number) {
  let total = 0;
  for (let i = 0; i < count; i++) total += yield* Receive.receive();
  return total;
});

/** A pipe made of two shallow handlers, which hand over control twice for each of `count` items. */
export function handOver(
  count: number,
  { detach = false, inCleanup = false },
): Computation<number> {
  const placed = <E>(side: Computation<number, E>): Computation<number, E> =>
    inCleanup ? asCleanup(side) : side;
  let producer: Producer = placed(ones());
  let consume: (n: number) => Consumer;
  const receiving: Handler<typeof Receive, number> = handler(Receive)
    .shallow()
    .return((n: number) => n)
    .control({
      receive(k) {
        consume = detach ? k.detach() : k;
        return producer.handle(sending);
      },
    });
  const sending: Handler<typeof Send, number> = handler(Send)
    .shallow()
    .return((n: number) => n)
    .control({
      send(k, n) {
        producer = (detach ? k.detach() : k)();
        return consume(n).handle(receiving);
      },
    });
  return placed(sum(count)).handle(receiving);
}
