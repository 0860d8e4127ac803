import type { Mapping } from "../codegen/translation.js";
import { bisect } from "../../runtime/util/bisect.js";

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** The last mapping that starts at or before an offset in the output. */
export function mappingAt(mappings: readonly Mapping[], offset: number): Mapping | undefined {
  return mappings[bisect(mappings.length, (i) => mappings[i].generated > offset) - 1];
}

/** Where an offset in the output came from, or `undefined` in code that stands for nothing in the source. */
export function sourceOffset(mappings: readonly Mapping[], offset: number): number | undefined {
  const mapping = mappingAt(mappings, offset);
  if (!mapping || offset > mapping.generated + mapping.generatedLength) return undefined;
  return startIn(mapping, offset);
}

/** Where a stretch of the output came from. Unmapped code belongs to the end of what precedes it. */
export function sourceRange(mappings: readonly Mapping[], { start, end }: Range): Range {
  const first = mappingAt(mappings, start);
  if (!first) return { start: 0, end: 0 };
  const last = mappingAt(mappings, Math.max(start, end - 1)) ?? first;
  const from = startIn(first, start);
  const to = endIn(last, end);
  // Code generation reorders text, so the end of a range may map to a place before its start.
  return { start: from, end: Math.max(from, to > from ? to : endIn(first, end)) };
}

function startIn(mapping: Mapping, offset: number): number {
  return mapping.kind === "verbatim" ? within(mapping, offset) : mapping.source;
}

function endIn(mapping: Mapping, offset: number): number {
  return mapping.kind === "verbatim" ? within(mapping, offset) : mapping.source + mapping.sourceLength;
}

function within({ source, sourceLength, generated }: Mapping, offset: number): number {
  return source + Math.min(offset - generated, sourceLength);
}
