// What an object holds at one moment, read and written without calling its getters or setters.
import { ClauseFrame } from "../stack/clause-frame.js";
import { Delimiter } from "../stack/delimiter.js";
import { Suspension } from "../stack/suspension.js";

export interface Contents {
  readonly sort: Sort;
  readonly keys: readonly PropertyKey[];
  /** The value of each key, and then the items of a collection. */
  readonly values: ArrayLike<unknown>;
  /** Those of the values that are objects. */
  readonly objects: readonly object[];
}

/** How to get at one sort of object. */
interface Sort {
  keys(object: object): readonly PropertyKey[];
  items?(object: never): ArrayLike<unknown>;
  refill?(object: never, items: unknown[]): void;
  /** An empty one, if the sort can be copied. */
  blank?(): object;
}

const NONE: readonly never[] = [];
const none = (): readonly never[] => NONE;

const OPAQUE: Sort = { keys: none };
/** A promise, say, which has state that no property shows. */
const EXOTIC: Sort = { keys: Reflect.ownKeys };
const RECORD: Sort = { keys: Reflect.ownKeys, blank: () => ({}) };
/** A call of a compiled function, whose other fields are the backend's. */
const ACTIVATION: Sort = { keys: () => ["self", "slots"], blank: () => ({}) };

const ERROR: Sort = {
  // V8 writes the text of `stack` when it is first read.
  keys: (error) => Reflect.ownKeys(error).filter((key) => key !== "stack"),
  blank: () => new Error(),
};

/** Unlike a descriptor, it allocates nothing. */
const getterOf: (key: number) => unknown = /* @__PURE__ */ Reflect.get({}, "__lookupGetter__");

const ARRAY: Sort = {
  keys: none,
  items(array: unknown[]) {
    const items = new Array(array.length);
    for (let i = 0; i < items.length; i++)
      items[i] = getterOf.call(array, i) ? undefined : array[i];
    return items;
  },
  refill(array: unknown[], items) {
    Reflect.set(array, "length", items.length);
    for (let i = 0; i < items.length; i++) Reflect.set(array, i, items[i]);
  },
  blank: () => [],
};

const MAP: Sort = {
  keys: Reflect.ownKeys,
  items(map: Map<unknown, unknown>) {
    const items: unknown[] = [];
    Map.prototype.forEach.call(map, (value, key) => items.push(key, value));
    return items;
  },
  refill(map: Map<unknown, unknown>, items) {
    Map.prototype.clear.call(map);
    for (let i = 0; i < items.length; i += 2) Map.prototype.set.call(map, items[i], items[i + 1]);
  },
  blank: () => new Map(),
};

const SET: Sort = {
  keys: Reflect.ownKeys,
  items: (set: Set<unknown>) => [...Set.prototype.values.call(set)],
  refill(set: Set<unknown>, items) {
    Set.prototype.clear.call(set);
    for (const item of items) Set.prototype.add.call(set, item);
  },
  blank: () => new Set(),
};

const DATE: Sort = {
  keys: Reflect.ownKeys,
  items: (date: Date) => [date.getTime()],
  refill: (date: Date, [time]) => date.setTime(time as number),
};

const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

const BYTES: Sort = {
  keys: none,
  items: (view: ArrayBufferView) => bytesOf(view).slice(),
  refill: (view: ArrayBufferView, items) => bytesOf(view).set(items as number[]),
};

const sorts = new WeakMap<object, Sort>();

/** The sort of the objects that have this prototype. Tags tell it in any realm. */
function sortFor(prototype: object | null): Sort {
  if (prototype === null || prototype === Object.prototype) return RECORD;
  let sort = sorts.get(prototype);
  if (sort) return sort;
  const own = (key: PropertyKey) => Reflect.getOwnPropertyDescriptor(prototype, key);
  const tag = own(Symbol.toStringTag)?.value;
  const above = sortFor(Reflect.getPrototypeOf(prototype));
  if ([Suspension, Delimiter, ClauseFrame].some((type) => type.prototype === prototype))
    sort = OPAQUE;
  else if (above !== RECORD) sort = above;
  else if (tag) sort = tag === "Map" ? MAP : tag === "Set" ? SET : EXOTIC;
  else if (own("isClause")) sort = ACTIVATION;
  else if (own("getTimezoneOffset")) sort = DATE;
  else sort = own("name")?.value === "Error" ? ERROR : RECORD;
  sorts.set(prototype, sort);
  return sort;
}

function sortOf(object: object): Sort {
  if (typeof object === "function") return OPAQUE;
  if (Array.isArray(object)) return ARRAY;
  return ArrayBuffer.isView(object) ? BYTES : sortFor(Reflect.getPrototypeOf(object));
}

interface Host {
  process?: { getBuiltinModule?(name: string): { types: { isProxy(value: unknown): boolean } } };
}

let proxyTest: ((value: unknown) => boolean) | undefined;

/** The language cannot tell a proxy from its target. Node, Bun and Deno can. */
export function isProxy(object: object): boolean {
  proxyTest ??=
    (globalThis as Host).process?.getBuiltinModule?.("util")?.types.isProxy ?? (() => false);
  return proxyTest(object);
}

export function isPrimitive(value: unknown): boolean {
  return value === null || (typeof value !== "object" && typeof value !== "function");
}

export function isObject(value: unknown): value is object {
  return !isPrimitive(value);
}

/** An object that refuses to be read, as a revoked proxy does, holds nothing. */
export function read(object: object): Contents {
  try {
    const sort = sortOf(object);
    const keys: PropertyKey[] = [];
    const values: unknown[] = [];
    for (const key of sort.keys(object)) {
      const property = Reflect.getOwnPropertyDescriptor(object, key);
      if (!property || !("value" in property)) continue;
      keys.push(key);
      values.push(property.value);
    }
    const items = sort.items?.(object as never);
    const all = !items ? values : keys.length ? values.concat(items) : (items as unknown[]);
    const objects = sort !== BYTES && all.some(isObject) ? all.filter(isObject) : NONE;
    return { sort, keys, values: all, objects };
  } catch {
    return { sort: OPAQUE, keys: NONE, values: NONE, objects: NONE };
  }
}

/** Makes an object hold `contents`, with `replace` applied to each value. */
export function write(
  object: object,
  { sort, keys, values }: Contents,
  replace: (value: unknown) => unknown,
): void {
  const all = Array.from(values, replace);
  const wanted = new Set(keys);
  for (const key of read(object).keys) if (!wanted.has(key)) Reflect.deleteProperty(object, key);
  keys.forEach((key, i) => {
    const plain = { writable: true, enumerable: true, configurable: true };
    Reflect.defineProperty(object, key, {
      ...(!Object.hasOwn(object, key) && plain),
      value: all[i],
    });
  });
  sort.refill?.(object as never, all.slice(keys.length));
}

/** An object like this one, for `write` to fill, unless it has state that a copy would lack. */
export function likeness(object: object, { sort }: Contents): object | undefined {
  const prototype = Reflect.getPrototypeOf(object);
  if (!sort.blank || hasPrivateFields(prototype)) return undefined;
  const copy = Object.setPrototypeOf(sort.blank(), prototype);
  for (const key of Reflect.ownKeys(object)) {
    const property = Reflect.getOwnPropertyDescriptor(object, key) as PropertyDescriptor;
    if (sort === ERROR && key === "stack") copy.stack = (object as Error).stack;
    else if ("value" in property)
      Reflect.defineProperty(copy, key, { ...property, writable: true, configurable: true });
    else Reflect.defineProperty(copy, key, property);
  }
  return copy;
}

/** Only the text of a class shows that it has any. */
function hasPrivateFields(first: object | null): boolean {
  for (let prototype = first; prototype; prototype = Reflect.getPrototypeOf(prototype)) {
    const type = Reflect.getOwnPropertyDescriptor(prototype, "constructor")?.value;
    if (typeof type === "function" && /\w\.#/.test(Function.prototype.toString.call(type)))
      return true;
  }
  return false;
}

/** Whether both have the same places, and `same` holds of what is in each. */
export function agree(
  a: Contents,
  b: Contents,
  same: (a: unknown, b: unknown) => boolean = Object.is,
): boolean {
  if (a.sort !== b.sort || a.keys.length !== b.keys.length) return false;
  if (a.values.length !== b.values.length) return false;
  for (let i = 0; i < a.keys.length; i++) {
    // A symbol that the body makes is another in each copy.
    if (a.keys[i] !== b.keys[i] && String(a.keys[i]) !== String(b.keys[i])) return false;
  }
  for (let i = 0; i < a.values.length; i++) if (!same(a.values[i], b.values[i])) return false;
  return true;
}

export function objectsIn(contents: Contents | undefined): readonly object[] {
  return contents ? contents.objects : NONE;
}
