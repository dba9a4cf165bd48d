// The shape of the seasoning that every library gets. Each pass makes new effects and runs the
// same eight kinds of program on them: state, configuration, logging, failure, exceptions,
// cleanup, chained combinators and waiting. Each program counts to VARIETY_STEPS.

export const VARIETY_PASSES = 16;
export const VARIETY_STEPS = 40;

/** Values of unlike representations, for payloads and for what handlers hold. */
export function sampleValue(pass: number): unknown {
  const values = [pass, pass + 0.5, `${pass}`, [pass], { [`field${pass}`]: pass }, null, true];
  return values[pass % values.length];
}

/** Makes every pass, and fails unless each program counted to the end. */
export async function runPasses(
  runPass: (pass: number) => PromiseLike<readonly number[]>,
): Promise<void> {
  for (let pass = 0; pass < VARIETY_PASSES; pass++) {
    const counts = await runPass(pass);
    if (counts.some((count) => count !== VARIETY_STEPS)) {
      throw new Error(`Seasoning programs counted to ${counts.join(", ")}, not ${VARIETY_STEPS}.`);
    }
  }
}
