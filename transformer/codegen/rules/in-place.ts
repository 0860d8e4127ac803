import type { Suspension } from "../../../ruleset-lang/analysis/model/plan.js";

/** What goes round a block to make an expression of it. TypeScript keeps its narrowing within that. */
export function inPlace({ awaits, yields, usesThis }: Suspension): [head: string, tail: string] {
  if (yields)
    return [`(yield* (${awaits ? "async " : ""}function* ()`, `)${usesThis ? ".call(this)" : "()"})`];
  return awaits ? ["(await (async () =>", ")())"] : ["(() =>", ")()"];
}
