// The outside may keep an object of one run, and hand it to a later run after the replay is over.
// The body then expects its twin, and the outside expects to see what the body does with it. So the
// body gets the twin, and from then on each of the two is given the changes of the other.
import { agree, type Contents, isObject, isProxy, read, write } from "./contents.js";
import type { Known, Ledger } from "./ledger.js";
import { Undecided } from "./substitute.js";
import type { Twins } from "./twins.js";

/** An object, and what it held when it was last level with its twin. */
interface Side {
  readonly object: object;
  contents: Contents;
}

export class Kept {
  private readonly links: [theirs: Side, own: Side][] = [];
  private readonly inwards = new Map<unknown, object>();
  private readonly outwards = new Map<unknown, object>();

  constructor(
    private readonly ledger: Ledger,
    private readonly twins: Twins,
  ) {}

  /** What this run is given for an object of another run, if it has a twin of that. */
  standIn(root: object): object | undefined {
    const twin = this.inwards.get(root) ?? this.twins.find(root);
    if (!twin || twin === root || this.inwards.has(root)) return twin;
    const pairs = new Map([[root, twin]]);
    const same = (theirs: unknown, own: unknown): boolean => {
      if (Object.is(theirs, own)) return true;
      if (!isObject(theirs) || !isObject(own) || this.twins.find(theirs) !== own) return false;
      if (!this.inwards.has(theirs)) pairs.set(theirs, own);
      return true;
    };
    for (const [theirs, own] of pairs) {
      if (isProxy(own)) pairs.delete(theirs);
      else if (!agree(read(theirs), read(own), same))
        return this.prefersOwn(theirs, own) ? twin : root;
    }
    for (const [theirs, own] of pairs) this.link(theirs, own);
    return twin;
  }

  isTheirs(object: object): boolean {
    return this.inwards.has(object);
  }

  link(theirs: object, own: object): void {
    this.inwards.set(theirs, own);
    this.outwards.set(own, theirs);
    this.links.push([
      { object: theirs, contents: read(theirs) },
      { object: own, contents: read(own) },
    ]);
  }

  /** Passes on changes, for the latest links, or at the end of the body for `all`. */
  level(all: boolean): void {
    for (let i = this.links.length - 1; i >= 0; i--) {
      const [theirs, own] = this.links[i];
      if (!all && !this.ledger.spend(own.contents.values.length + 1)) return;
      if (!pass(own, theirs, this.outwards)) pass(theirs, own, this.inwards);
    }
  }

  /** Of two that differ, the body gets the one that has changed since it was given. */
  private prefersOwn(theirs: object, own: object): boolean {
    const { given, contents } = this.ledger.get(own) as Known;
    // Another copy has given it since, as its own.
    if (!given || given !== this.ledger.get(theirs)?.given) return false;
    if (contents && agree(contents, read(own))) return false;
    if (agree(given, read(theirs))) return true;
    throw new Undecided(
      "the outside kept an object that the body made, and both that and this copy's have changed since. Make the object outside the multi handler, or in sync",
    );
  }
}

/** Gives `to` the changes of `from`, and says whether there were any. */
function pass(from: Side, to: Side, counterparts: ReadonlyMap<unknown, object>): boolean {
  const now = read(from.object);
  if (agree(from.contents, now)) return false;
  from.contents = now;
  write(to.object, now, (value) => counterparts.get(value) ?? value);
  to.contents = read(to.object);
  return true;
}
