// What the output of @reprise/compiler imports. It is not for code that is written by hand.
export {
  adding,
  callback,
  calling,
  changing,
  checked,
  deleting,
  doubt,
  handing,
  indexing,
  instance,
  keyed,
  listed,
  made,
  method,
  methods,
  mixing,
  reading,
  returned,
  seeing,
  seen,
  shown,
} from "./compiled/barriers.js";
export { failed, onlyLocal, resumingLast } from "./compiled/clauses.js";
export {
  changed,
  givenAway,
  leaving,
  noisy,
  openUnseen,
  proved,
  proved as provedByName,
  valuesOf,
} from "./compiled/earlier.js";
export { aborting, caught, postpone, reply, suspend } from "./compiled/frame.js";
export { fx, itself } from "./compiled/fx.js";
export { host } from "./compiled/host.js";
export { keyOf, keysOf, placeIn } from "./compiled/iteration.js";
export { callable, constructible } from "./compiled/quotation.js";
export { resume } from "./compiled/resumption.js";
export { CLOSED, delegate, open, settle, yieldOne } from "./compiled/route.js";
export { cell, variable } from "./compiled/variable.js";
export { PENDING } from "./host.js";

/** `Reflect.apply`, under a name that the user's code cannot hide. */
export const apply: typeof Reflect.apply = Reflect.apply;
