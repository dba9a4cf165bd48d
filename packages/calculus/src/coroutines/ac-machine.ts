import { type Machine, Meter, type Translation } from "../language/machine.js";
import type { Value } from "../language/value.js";
import { showConfiguration, showTerm } from "./ac-show.js";
import { Configuration } from "./ac-step.js";
import { toCoroutines } from "./translate.js";

export const lambdaAc: Machine = {
  name: "lambda-ac",
  description: "The translation to λac, run by Kawahara's Figs. 3.7 and 3.8; one-shot only",
  run({ body }, options) {
    const meter = new Meter(options);
    const configuration = new Configuration(toCoroutines(body), body.at, meter);
    const show = (): string => showConfiguration(configuration);
    for (let rule = configuration.step(); rule; rule = configuration.step()) {
      meter.step(rule, configuration.at, show);
    }
    return meter.finish(configuration.value as Value);
  },
};

export const toLambdaAc: Translation = {
  name: "lambda-ac",
  description: "Asymmetric coroutines: Kawahara's thesis, Figs. 3.9 and 7.1",
  translate: ({ body }) => showTerm(toCoroutines(body)),
};
