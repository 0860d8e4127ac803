import type { Diagnostic } from "../../../ruleset-lang/diagnostics/diagnostic.js";
import { translate } from "../../translate.js";
import type { Mapping } from "../../codegen/translation.js";
import { readSchema } from "../../project/resolve.js";
import { readSource } from "../../project/sources.js";
import { isError } from "../../project/translated-file.js";

interface MapperDiagnostic {
  readonly code: number;
  readonly messageText: string;
  readonly start: number;
  readonly length: number;
}

export interface TransformResult {
  readonly text: string;
  readonly extension: ".ts";
  readonly mappings: number[][];
  readonly diagnostics: MapperDiagnostic[];
}

/** The protocol's numbers for the kinds of span: verbatim, atom and alias. */
const SPAN_KINDS = { verbatim: 0, generated: 1, name: 2 };
const NO_EDITOR_FEATURES = 0;

/** A translation in the form of TypeScript 7's content mapper protocol, which has no place for warnings. */
export function transform(file: string, content: string): TransformResult {
  // TypeScript decodes the file without reporting a bad encoding, which leaves U+FFFD or NUL in the text. We then
  // decode it ourselves.
  const saved = /[\ufffd\0]/.test(content) ? readSource(file) : undefined;
  const text = saved && content.includes("\0") ? saved.text : content;
  const translation = translate(file, text, readSchema);
  const errors = saved?.diagnostics.length ? saved.diagnostics : translation.diagnostics.filter(isError);
  return {
    text: translation.text,
    extension: ".ts",
    mappings: text === content ? translation.mappings.map(toSpan) : [],
    diagnostics: errors.map((error) => toMapperDiagnostic(error, content.length)),
  };
}

function toSpan({ kind, source, sourceLength, generated, generatedLength }: Mapping): number[] {
  const span = [generated, generatedLength, source, sourceLength, SPAN_KINDS[kind]];
  return kind === "generated" ? [...span, NO_EDITOR_FEATURES] : span;
}

function toMapperDiagnostic({ code, message, hint, span }: Diagnostic, limit: number): MapperDiagnostic {
  const start = Math.min(span.start, limit);
  const messageText = hint ? `${message}\n  hint: ${hint}` : message;
  return { code, messageText, start, length: Math.min(span.end, limit) - start };
}
