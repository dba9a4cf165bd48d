// The objects that have passed between the copies of one body and the outside.
import { era } from "../program/definition.js";
import { agree, type Contents, isObject, isProxy, objectsIn, read } from "./contents.js";

/** Some objects, with what each held at one moment. One that was not read then has no contents. */
export type Sight = Map<object, Contents | undefined>;

/** It stays empty. */
export const NOTHING: Sight = new Map();

export interface Known {
  /** The run in which it was first seen. A number keeps no more of that run alive. */
  readonly run: number;
  /** The object of an earlier run whose place it takes, or itself. Twins have the same one. */
  readonly first: object;
  /** What it held when it was last read. */
  contents: Contents | undefined;
  /** What the outside saw in it when the body last gave it, or its twin, to an operation. */
  given: Contents | undefined;
  /** Whether a replay has shown that the body does not make it. */
  shared: boolean;
  /** How many times in a row it has been found unchanged. */
  calm: number;
  /** The ledger's `time` when it was last read. */
  readAt: number;
}

/**
 * An object is always read the first time. To read it again at every operation would make a large
 * argument quadratic, so that is paid for, in values: out of an allowance for each look while the
 * object keeps changing, and otherwise out of a credit that grows with the work that the body does.
 */
const ALLOWANCE = 256;
const CREDIT = 250_000;
const CALM = 16;

/** The era in which each object of a large look was seen. No later body can have made it. */
const seenIn = new WeakMap<object, number>();

export class Ledger {
  private objects: WeakMap<object, Known> | undefined = undefined;
  private credit = CREDIT;
  private allowance = 0;
  private time = 0;
  /** How many runs the body has had. */
  runs = 0;
  private next: Ledger | undefined = undefined;

  constructor(
    private readonly era: number,
    private readonly isInner = false,
  ) {}

  /** The ledger for the copies that run inside others. */
  get inner(): Ledger {
    this.next ??= new Ledger(this.era, true);
    return this.next;
  }

  /** A continuation that was part of the recorded run is another copy's to a replay. */
  admit(...sights: Sight[]): void {
    if (!this.isInner) return;
    for (const sight of sights) for (const one of sight.keys()) this.get(one) ?? this.add(one, -1);
  }

  get(object: object): Known | undefined {
    return this.objects?.get(object);
  }

  add(object: object, run: number, first = object): Known {
    const known = {
      run,
      first,
      contents: undefined,
      given: undefined,
      shared: false,
      calm: 0,
      readAt: -1,
    };
    this.objects ??= new WeakMap();
    this.objects.set(object, known);
    return known;
  }

  /** Any object may have changed. Until the next call, none is read twice. */
  advance(): void {
    this.time++;
  }

  /** It gives the very same contents as before for an object that is unchanged. */
  refresh(object: object, known: Known): Contents {
    const before = known.contents;
    if (before && known.readAt === this.time) return before;
    known.readAt = this.time;
    const now = read(object);
    const isCalm = before !== undefined && agree(before, now);
    known.calm = isCalm ? known.calm + 1 : 0;
    known.contents = isCalm ? before : now;
    return known.contents;
  }

  earn(values: number): void {
    this.credit += 4 * values;
  }

  spend(values: number): boolean {
    if (values > this.credit) return false;
    this.credit -= values;
    return true;
  }

  /** Reads all that the roots lead to, except by way of what is shared or what `skips` holds of. */
  look(
    roots: Iterable<unknown>,
    run: number,
    skips: (known: Known) => boolean,
    opensProxies = false,
  ): Sight {
    const sight: Sight = new Map();
    const meet = (object: object): void => {
      if (sight.has(object)) return;
      const known = this.get(object);
      if (known ? known.shared || skips(known) : (seenIn.get(object) ?? this.era) < this.era)
        return;
      sight.set(object, undefined);
    };
    for (const root of roots) if (isObject(root)) meet(root);
    this.allowance = ALLOWANCE;
    this.earn(2);
    const fresh: object[] = [];
    let size = 0;
    for (const object of sight.keys()) {
      const known = this.get(object) ?? this.add(object, run);
      const isFresh = known.contents === undefined;
      const contents = this.contentsOf(object, known, opensProxies);
      if (!contents) continue;
      sight.set(object, contents);
      if (isFresh) {
        fresh.push(object);
        size += contents.values.length + 1;
      }
      for (const held of objectsIn(contents)) meet(held);
    }
    this.earn(size);
    if (size > ALLOWANCE) for (const object of fresh) seenIn.set(object, era.current);
    return sight;
  }

  /** The objects of a sight that now hold something else, with what that is. */
  changesSince(sight: Sight): Sight {
    let changes: Sight | undefined;
    this.allowance = ALLOWANCE;
    for (const [object, before] of sight) {
      const known = this.get(object) as Known;
      const now = before && !known.shared && this.contentsOf(object, known, false);
      if (now && now !== before && !agree(before, now)) {
        changes ??= new Map();
        changes.set(object, now);
      }
    }
    return changes ?? NOTHING;
  }

  private contentsOf(object: object, known: Known, opensProxies: boolean): Contents | undefined {
    if (known.readAt === this.time) return known.contents;
    if (isProxy(object)) return opensProxies ? read(object) : undefined;
    if (known.contents) {
      const size = known.contents.values.length + 1;
      if (known.calm < CALM && size <= this.allowance) this.allowance -= size;
      else if (!this.spend(size)) return undefined;
    }
    return this.refresh(object, known);
  }
}
