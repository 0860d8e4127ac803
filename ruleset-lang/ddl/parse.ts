import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { withoutSilenced } from "../diagnostics/silence.js";
import { checkSize } from "../source-files/limits.js";
import { Catalog } from "./catalog/catalog.js";
import { finishSchema, referencesOf } from "./catalog/finish.js";
import { runStatements } from "./catalog/run.js";
import type { Reference, Schema } from "../schema/schema.js";
import { parseStatements } from "./syntax/statements.js";

export interface ParsedSchema {
  /** Consistent even after errors: what was wrong is left out. */
  readonly schema: Schema;
  /** In the order of the text. */
  readonly diagnostics: Diagnostic[];
  readonly references: readonly Reference[];
}

/** Runs a `.ddl` text on an empty catalog. */
export function parseSchema(file: string, text: string): ParsedSchema {
  const catalog = new Catalog();
  runText(catalog, file, text);
  const schema = finishSchema(catalog, file);
  const diagnostics = withoutSilenced(inTextOrder(catalog.diagnostics), text);
  return { schema, diagnostics, references: referencesOf(catalog, schema) };
}

export function runText(catalog: Catalog, file: string, text: string): void {
  const tooLarge = checkSize(file, text);
  if (tooLarge) catalog.report(tooLarge);
  else runStatements(catalog, parseStatements(file, text, catalog.diagnostics));
}

export function inTextOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.toSorted((a, b) => a.span.start - b.span.start);
}
