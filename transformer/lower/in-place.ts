import type { Suspension } from "../../ruleset-lang/analysis/plan.js";

/** What goes round statements to make an expression of them. TypeScript keeps its narrowing within it. */
export function inPlace({ awaits, yields, usesThis }: Suspension): [before: string, after: string] {
  if (yields)
    return [`(yield* (${awaits ? "async " : ""}function* () { `, ` })${usesThis ? ".call(this)" : "()"})`];
  return awaits ? ["(await (async () => { ", " })())"] : ["(() => { ", " })()"];
}
