import { GenMapping, maybeAddSegment, setSourceContent, toEncodedMap } from "@jridgewell/gen-mapping";
import { decodedMappings, TraceMap } from "@jridgewell/trace-mapping";
import { LineMap } from "../../ruleset-lang/text/lines.js";
import type { Translation } from "../codegen/translation.js";
import { sourceOffset } from "./positions.js";

export interface SourceMap {
  version: 3;
  file?: string;
  sourceRoot?: string;
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
}

/** A translation together with the text that it was made from. */
export interface Translated extends Pick<Translation, "text" | "mappings"> {
  readonly source: string;
}

const INLINE_MAP = /(\/\/# sourceMappingURL=data:application\/json;base64,)([\w+/=]+)\s*$/;

/** Takes a map that leads from JavaScript to a translation, and makes it lead on to the user's source. */
export function mapToSource(map: SourceMap, { source, text, mappings }: Translated): SourceMap {
  const [translatedLines, sourceLines] = [new LineMap(text), new LineMap(source)];
  const result = new GenMapping();
  setSourceContent(result, "source", source);
  decodedMappings(new TraceMap(map)).forEach((segments, line) => {
    for (const segment of segments) {
      if (segment.length === 1) continue;
      const offset = sourceOffset(
        mappings,
        translatedLines.offsetAt({ line: segment[2], column: segment[3] }),
      );
      if (offset === undefined) continue;
      const place = sourceLines.positionAt(offset);
      maybeAddSegment(result, line, segment[0], "source", place.line, place.column);
    }
  });
  return {
    ...map,
    names: [],
    mappings: toEncodedMap(result).mappings,
    ...(map.sourcesContent && { sourcesContent: [source] }),
  };
}

/** Applies `mapToSource` to the inline source map at the end of some JavaScript. */
export function inlineMapToSource(code: string, translated: Translated): string {
  return code.replace(INLINE_MAP, (_, prefix: string, encoded: string) => {
    const map: SourceMap = JSON.parse(Buffer.from(encoded, "base64").toString());
    return prefix + encode(mapToSource(map, translated));
  });
}

export function withInlineMap(code: string, map: SourceMap): string {
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${encode(map)}\n`;
}

function encode(map: SourceMap): string {
  return Buffer.from(JSON.stringify(map)).toString("base64");
}
