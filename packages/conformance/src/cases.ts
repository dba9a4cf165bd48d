import type { Case } from "./case.js";
import { fujiiAsai } from "./papers/fujii-asai.js";
import { furudono } from "./papers/furudono.js";
import { kawahara } from "./papers/kawahara.js";
import { leijen } from "./papers/leijen.js";
import { pretnar } from "./papers/pretnar.js";
import { masks } from "./rules/01-mask.js";
import { nearestHandler } from "./rules/01-nearest-handler.js";
import { clauseScope } from "./rules/02-clause-scope.js";
import { clauseResults } from "./rules/03-clause-results.js";
import { deepAndShallow } from "./rules/04-deep-and-shallow.js";
import { locals } from "./rules/05-locals.js";
import { handlerErrors } from "./rules/06-handler-errors.js";
import { oneShot } from "./rules/07-one-shot.js";
import { resumeLast } from "./rules/08-resuming-last.js";
import { errors } from "./rules/09-errors.js";
import { unwinding } from "./rules/10-unwinding.js";
import { cleanup } from "./rules/11-cleanup.js";
import { cleanupFlag } from "./rules/11-in-cleanup.js";
import { nestedMulti } from "./rules/12-nested-multi.js";
import { replay } from "./rules/12-replay.js";
import { copies } from "./rules/13-copies.js";
import { copyInCopy } from "./rules/13-copy-in-copy.js";
import { keptObjects } from "./rules/13-kept-objects.js";
import { objects } from "./rules/13-objects.js";
import { replayErrors } from "./rules/14-replay-errors.js";
import { sharing } from "./rules/15-sharing.js";
import { cancellation } from "./rules/16-cancellation.js";
import { waiting } from "./rules/16-waiting.js";
import { waitsInClauses } from "./rules/17-waits-in-clauses.js";
import { maxDepth } from "./rules/18-max-depth.js";
import { scale } from "./rules/18-scale.js";
import { bareGenerators } from "./rules/19-bare-generators.js";
import { misuse } from "./rules/20-misuse.js";
import { declaredEffects } from "./rules/25-declared-effects.js";
import { combining } from "./rules/26-combining.js";

/** Every case, in the order of the rule that it is filed under. */
export const cases: readonly Case[] = [
  masks,
  nearestHandler,
  clauseScope,
  clauseResults,
  deepAndShallow,
  locals,
  handlerErrors,
  oneShot,
  resumeLast,
  errors,
  unwinding,
  cleanup,
  cleanupFlag,
  nestedMulti,
  replay,
  copies,
  copyInCopy,
  objects,
  keptObjects,
  replayErrors,
  sharing,
  cancellation,
  waiting,
  waitsInClauses,
  maxDepth,
  scale,
  bareGenerators,
  misuse,
  declaredEffects,
  combining,
  fujiiAsai,
  furudono,
  kawahara,
  leijen,
  pretnar,
]
  .flat()
  .sort((a, b) => a.rules[0] - b.rules[0]);
