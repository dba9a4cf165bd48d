import { isRecord, show } from "./show.js";

/** Describes the first place where `actual` is not as `expected`, if there is one. */
export function difference(
  expected: unknown,
  actual: unknown,
  path = "result",
): string | undefined {
  if (Array.isArray(expected) && Array.isArray(actual)) {
    return entryDifference(expected, actual, (index) => `${path}[${index}]`);
  }
  if (isRecord(expected) && isRecord(actual)) {
    return entryDifference(expected, actual, (key) => `${path}.${key}`);
  }
  const same =
    expected instanceof RegExp
      ? typeof actual === "string" && expected.test(actual)
      : Object.is(expected, actual);
  return same ? undefined : `${path} is ${show(actual)}, not ${show(expected)}`;
}

function entryDifference(
  expected: object,
  actual: object,
  pathOf: (key: string) => string,
): string | undefined {
  const observed = new Map(Object.entries(actual));
  for (const [key, value] of Object.entries(expected)) {
    if (!observed.has(key)) return `${pathOf(key)} is missing`;
    const found = difference(value, observed.get(key), pathOf(key));
    if (found !== undefined) return found;
    observed.delete(key);
  }
  const [extra] = observed.keys();
  return extra === undefined ? undefined : `${pathOf(extra)} is one too many`;
}
