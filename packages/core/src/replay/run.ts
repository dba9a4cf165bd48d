// The objects that one run of a body gives to the outside, and gets back (rule 13).
import type { Term } from "../program/term.js";
import { agree, type Contents, isObject, isProxy, objectsIn } from "./contents.js";
import { hasGift } from "./gifts.js";
import { Kept } from "./kept.js";
import { type Known, type Ledger, NOTHING, type Sight } from "./ledger.js";
import { type Exchange, Recall } from "./recall.js";
import { rootOf, substitute, Undecided, withRoot } from "./substitute.js";
import { Twins } from "./twins.js";

/** The arguments of an operation that has yet to be answered. */
export interface Offer {
  readonly args: unknown[];
  /** What they held when it was asked. */
  readonly given: Sight;
  /** What the outside had changed in them when it first answered. */
  changes?: Sight;
  /** What had changed when the run that went on from that answer stopped, at its `step`. */
  atRest?: { readonly step: number; readonly changes: Sight };
}

/** One run of a body. The copies that share its frames share this too. */
export class Run {
  /** Whether any of its objects may be outside. Until then, answers are not looked at. */
  hasGiven = false;
  private recall: Recall | undefined = undefined;
  private kept: Kept | undefined = undefined;
  /** Those of the `multi` operations that this run has gone on from. */
  private offers: Offer[] | undefined = undefined;
  /** Whether the coming answer is the last of a replay, and nothing has run since the question. */
  private isQuiet = false;
  /** How many answers it has had. */
  private step = 0;
  private readonly id: number;
  private inner: Run | undefined = undefined;

  constructor(
    private readonly ledger: Ledger,
    /** Whether it replays a run that had given objects. */
    readonly hasTwins = false,
  ) {
    this.id = ledger.runs++;
  }

  /** The run of a replay. */
  next(): Run {
    return new Run(this.ledger, this.hasObjects);
  }

  /** Whether it could matter which run an object is of. Once true, it stays true. */
  get hasObjects(): boolean {
    return this.hasGiven || this.hasTwins || this.inner?.hasObjects === true;
  }

  /**
   * A body may resume another copy of itself, or a part of one, whose objects are then this run's as well as that
   * one's. A ledger knows an object in one part only, so each depth of that has a ledger of its own.
   */
  at(depth: number): Run {
    if (depth === 0) return this;
    this.inner ??= new Run(this.ledger.inner);
    return this.inner.at(depth - 1);
  }

  /** Control leaves the body. */
  offer(args: unknown[]): Offer | undefined {
    this.kept?.level(false);
    this.ledger.advance();
    if (!args.some(isObject)) return undefined;
    this.hasGiven = true;
    return { args, given: this.lookAtOwn(args, false) };
  }

  /** A reply that is not from the record, with this run's objects for those of other runs. */
  adopt(reply: Term, isPaired: boolean): Term {
    const { ledger } = this;
    const twins = this.recall?.twins;
    this.kept?.level(false);
    if (!this.isQuiet) ledger.advance();
    this.isQuiet = false;
    const root = rootOf(reply);
    if (!twins || !isPaired || !isObject(root)) return reply;
    // The usual answer is one of this run's own objects.
    const known = ledger.get(root);
    if (known?.run === this.id && known.given) return reply;
    const theirs: object[] = [];
    const sight = ledger.look([root], this.id, (known) => twins.knows(known));
    for (const object of [root, ...[...sight.values()].flatMap(objectsIn)]) {
      // What holds a kept object may have been seen first in this run, and is still the outside's.
      const isTheirs = ledger.get(object)?.run !== this.id || this.kept?.isTheirs(object);
      if (isTheirs && twins.find(object)) theirs.push(object);
    }
    if (theirs.length === 0) return reply;
    for (const object of theirs) sight.set(object, undefined);
    this.kept ??= new Kept(ledger, twins);
    const { kept } = this;
    const { replace, copies } = substitute([root], sight, (object) => kept.standIn(object));
    for (const [holder, copy] of copies) {
      twins.join(holder, copy);
      kept.link(holder, copy);
    }
    return withRoot(reply, replace(root));
  }

  returnsGift(reply: Term): boolean {
    const root = rootOf(reply);
    this.ledger.advance();
    return isObject(root) && hasGift(this.ledger.look([root], this.id, () => false));
  }

  /** Control comes back into the body. */
  answer(offer: Offer | undefined, reply: Term | undefined): Exchange | undefined {
    this.step++;
    if (!reply || !(offer || isObject(rootOf(reply)))) return undefined;
    const changes = offer ? this.ledger.changesSince(offer.given) : NOTHING;
    if (offer) offer.changes ??= changes;
    const exchange = this.exchange(offer, reply, changes);
    // An object that the outside has kept may have changed at any time.
    for (const [object, contents] of exchange.answered) {
      if (!contents || exchange.given.has(object)) continue;
      if (exchange.changes === changes) exchange.changes = new Map(changes);
      exchange.changes.set(object, contents);
    }
    return exchange;
  }

  /** A further answer to a `multi` operation, whose arguments the first copy may have changed. */
  answerAgain(offer: Offer | undefined, reply: Term): Exchange {
    this.ledger.advance();
    const changes = offer?.changes ?? NOTHING;
    let since: Sight = NOTHING;
    if (offer?.atRest?.step === this.step) {
      const atRest = merged(offer.given, offer.atRest.changes);
      since = this.ledger.changesSince(atRest);
      for (const object of since.keys()) {
        const atFirst = changes.get(object) ?? offer.given.get(object);
        if (!agree(atFirst as Contents, atRest.get(object) as Contents))
          throw new Undecided(
            "the first resumption changed an argument, and the handler has changed it since. Let only one of them change it",
          );
      }
    }
    return this.exchange(offer, reply, merged(changes, since));
  }

  /** This run goes on from a `multi` operation, with the very objects that the clause has. */
  goOnFrom(offer: Offer): void {
    this.offers ??= [];
    this.offers.push(offer);
  }

  /** The run stops at a `multi` operation, or has `ended`. Any later change is the outside's. */
  rest(ended: boolean): void {
    this.inner?.rest(ended);
    if (ended) this.kept?.level(true);
    const { offers, step } = this;
    if (!offers) return;
    if (ended) this.ledger.advance();
    for (const offer of ended ? offers.splice(0) : offers.slice(-1)) {
      offer.atRest = { step, changes: this.ledger.changesSince(offer.given) };
    }
  }

  /** An answer from the record. */
  repeat(
    recorded: unknown[],
    asked: unknown[],
    reply: Term,
    exchange: Exchange,
    isLast: boolean,
  ): Term {
    this.hasGiven = true;
    this.recall ??= new Recall(this.ledger, new Twins(this.ledger, this.id));
    this.ledger.admit(exchange.given, exchange.answered, exchange.changes);
    this.isQuiet = isLast && exchange.changes.size === 0;
    // The last question has been offered, and so read.
    if (!isLast) this.ledger.advance();
    return this.recall.reply(recorded, asked, reply, exchange);
  }

  /** The replay is over. */
  arrive(): void {
    this.recall?.checkStrangers();
  }

  /** An object that another run has had is not of this one's making. */
  private lookAtOwn(roots: unknown[], opensProxies: boolean): Sight {
    const { ledger } = this;
    const sight = ledger.look(roots, this.id, ({ run }) => run !== this.id, opensProxies);
    for (const [object, contents] of sight) {
      if (contents) (ledger.get(object) as Known).given = contents;
    }
    return sight;
  }

  private exchange(offer: Offer | undefined, reply: Term, changes: Sight): Exchange {
    const { ledger } = this;
    const twins = this.recall?.twins;
    const given = offer?.given ?? NOTHING;
    const roots = [rootOf(reply)];
    if (changes.size === 0 && !isObject(roots[0])) return { given, answered: NOTHING, changes };
    for (const contents of changes.values())
      for (const held of objectsIn(contents)) roots.push(held);
    // What is left of another run's objects stays the outside's.
    const answered = ledger.look(
      roots,
      this.id,
      (known) => known.run !== this.id && !!twins?.knows(known),
    );
    // A proxy is read only if the answer may have come out of it.
    if ([...answered.keys()].some((object) => !given.has(object))) {
      const proxies = [...given.keys()].filter((object) => !given.get(object) && isProxy(object));
      for (const [object, held] of proxies.length ? this.lookAtOwn(proxies, true) : []) {
        if (!given.get(object)) given.set(object, held);
      }
    }
    return { given, answered, changes };
  }
}

function merged(earlier: Sight, later: Sight): Sight {
  return later.size === 0 ? earlier : new Map([...earlier, ...later]);
}
