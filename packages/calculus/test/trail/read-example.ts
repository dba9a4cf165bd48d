import { type Example, examplesOf } from "../examples.js";

export function readExample(paper: string, name: string): string {
  return (examplesOf(paper).find((one) => one.name === `${paper}/${name}.eff`) as Example).source;
}
