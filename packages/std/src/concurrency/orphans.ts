// The errors of bridged programs whose callers have gone with the scope. Nothing else tells of such
// an error, so it leads the report of a timeout.
const orphans = /* @__PURE__ */ new WeakSet<object>();

export function orphaned(error: unknown): unknown {
  if (Object(error) === error) orphans.add(error as object);
  return error;
}

/** Whether an error is one of them. It is that only for one report. */
export function takeOrphan(error: unknown): boolean {
  return orphans.delete(error as object);
}
