// The only line that names a backend. Try @reprise/coroutine, free-monad or cps-trail.
export { run, runAsync } from "@reprise/tail-opt";
