import { analyse } from "../ruleset-lang/analysis/analyse.js";
import { parseSchema } from "../ruleset-lang/ddl/parse.js";
import { generateRowClasses } from "./dac/generate.js";
import { lower } from "./lower/file.js";
import type { ReadSchema, Translation } from "./translation.js";

/** Turns a `.ddl` or `.ruleset` text into a TypeScript module. It reads no file except through `readSchema`. */
export function translate(file: string, text: string, readSchema: ReadSchema): Translation {
  if (file.endsWith(".ddl")) {
    const { schema, diagnostics } = parseSchema(file, text);
    return { ...generateRowClasses(schema), diagnostics, schemas: [] };
  }
  const analysis = analyse(file, text, readSchema);
  return { ...lower(analysis), diagnostics: analysis.diagnostics, schemas: analysis.dependencies };
}
