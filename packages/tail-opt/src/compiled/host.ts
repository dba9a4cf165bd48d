import { currentHook } from "@reprise/core/internal";
import { Host, ROOM } from "../host.js";
import { innermostMachine } from "../machine.js";

/** The host on every other backend, where each `yield*` suspends. Any other host is a machine. */
export const ELSEWHERE: Host = /* @__PURE__ */ new Host(ROOM);

export function host(): Host {
  const machine = innermostMachine();
  return machine !== undefined && machine === currentHook() ? machine : ELSEWHERE;
}
