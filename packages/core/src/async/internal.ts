// What std builds its tasks with. It promises nothing to anyone else.
export { currentContext } from "./context.js";
export { onAbort } from "./on-abort.js";
export { Pace } from "./pace.js";
export { BEGIN, begin, type Owner, Pending, Promised, type Start } from "./pending.js";
export {
  NOWHERE,
  type Place,
  placeInside,
  placeOf,
  servesCleanup,
  shortcut,
  type TaskStack,
  takeShortcut,
  WAIT,
} from "./place.js";
export {
  CHECK,
  choose,
  type Guide,
  guideAt,
  isBare,
  isWait,
  restoring,
  type Scheduler,
  schedulerOf,
  serving,
  stop,
  suspend,
  suspendShielded,
  TURNS,
} from "./scheduler.js";
export { type Combinator, Fork, Task } from "./task.js";
export { enter, launch, lift, putBack } from "./travel.js";
