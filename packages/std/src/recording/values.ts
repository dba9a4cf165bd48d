// Values as JSON. What JSON lacks is an object `{ $: kind, of: contents }`.

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

const ERRORS = [TypeError, RangeError, SyntaxError, ReferenceError, EvalError, URIError];

/** A copy of `value` as JSON. What cannot be stored is described to `other`, which replaces it. */
export function encode(value: unknown, other: (description: string) => Json): Json {
  const holders = new Set<unknown>();

  const fields = (entries: [string, unknown][]): Json =>
    Object.fromEntries(entries.map(([key, field]) => [key, visit(field)]));

  function visit(item: unknown): Json {
    if (item === null || typeof item === "string" || typeof item === "boolean") return item;
    if (item === undefined) return { $: "undefined" };
    if (typeof item === "bigint") return { $: "bigint", of: String(item) };
    if (typeof item === "number") {
      if (Object.is(item, -0)) return { $: "number", of: "-0" };
      return Number.isFinite(item) ? item : { $: "number", of: String(item) };
    }
    if (typeof item !== "object") return other(`a ${typeof item}`);
    if (holders.has(item)) return other("an object that holds itself");
    holders.add(item);
    const json = visitObject(item);
    holders.delete(item);
    return json;
  }

  function visitObject(item: object): Json {
    if (Array.isArray(item)) return Array.from(item, visit);
    if (item instanceof Date) return { $: "Date", of: visit(item.getTime()) };
    if (item instanceof Map) return { $: "Map", of: visit([...item]) };
    if (item instanceof Set) return { $: "Set", of: visit([...item]) };
    if (item instanceof Uint8Array) return { $: "Uint8Array", of: [...item] };
    if (item instanceof Error) {
      const { name, message, cause } = item;
      const all = { ...item, name, message, ...(cause === undefined ? {} : { cause }) };
      return { $: "Error", of: fields(Object.entries(all)) };
    }
    const prototype = Object.getPrototypeOf(item);
    if (prototype !== null && prototype !== Object.prototype) {
      return other(`an instance of ${prototype.constructor?.name || "a class"}`);
    }
    const plain = fields(Object.entries(item));
    return "$" in item ? { $: "object", of: plain } : plain;
  }

  return visit(value);
}

/** The value that `encode` stored. It throws on anything else. */
export function decode(json: Json): unknown {
  if (typeof json !== "object" || json === null) return json;
  if (Array.isArray(json)) return json.map(decode);
  if (!("$" in json)) return decodeFields(json);
  const { $: kind, of } = json;
  if (kind === "undefined") return undefined;
  if (typeof of === "string") {
    if (kind === "bigint") return BigInt(of);
    if (kind === "number") return Number(of);
  } else if (Array.isArray(of)) {
    if (kind === "Map") return new Map(decode(of) as [unknown, unknown][]);
    if (kind === "Set") return new Set(of.map(decode));
    if (kind === "Uint8Array") return Uint8Array.from(of as number[]);
  } else if (of !== undefined && of !== null) {
    if (kind === "Date") return new Date(decode(of) as number);
    if (kind === "object") return decodeFields(of);
    if (kind === "Error") return errorOf(decodeFields(of));
  }
  throw new TypeError(`${JSON.stringify(json)} is no stored value.`);
}

function decodeFields(json: Json): Record<string, unknown> {
  const entries = Object.entries(json as Record<string, Json>);
  return Object.fromEntries(entries.map(([key, field]) => [key, decode(field)]));
}

function errorOf({ name, message, ...rest }: Record<string, unknown>): Error {
  const error = new (ERRORS.find((known) => known.name === name) ?? Error)(String(message));
  if (error.name !== name) error.name = String(name);
  return Object.defineProperties(error, Object.getOwnPropertyDescriptors(rest));
}
