import { readFileSync, statSync } from "node:fs";
import { decodeSource, type Decoded } from "../../ruleset-lang/source-files/decode.js";

/** The ids by which editors know our two languages, which are also their files' extensions. */
export const DIALECT_LANGUAGES: readonly string[] = ["ddl", "ruleset"];
export const DIALECT_EXTENSIONS: readonly string[] = DIALECT_LANGUAGES.map((language) => `.${language}`);
/** A part of a regular expression that matches either extension, and captures it. */
export const DIALECT_PATTERN = `(\\.(?:${DIALECT_LANGUAGES.join("|")}))`;
export const SOURCE_EXTENSIONS: readonly string[] = [...DIALECT_EXTENSIONS, ".ts", ".tsx", ".mts", ".cts"];

/** Whether a file name or an import specifier names a schema or a ruleset. */
export function isDialect(name: string): boolean {
  return DIALECT_EXTENSIONS.some((extension) => name.endsWith(extension));
}

/** Whether a file must be compiled before Node can run it. */
export function isSource(file: string): boolean {
  return SOURCE_EXTENSIONS.some((extension) => file.endsWith(extension));
}

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** Reads a file in whichever encoding it was saved. Gives `undefined` if there is no such file. */
export function readSource(file: string): Decoded | undefined {
  return isFile(file) ? decodeSource(file, readFileSync(file)) : undefined;
}

/** A path as TypeScript and import specifiers spell it. */
export function withSlashes(path: string): string {
  return path.replaceAll("\\", "/");
}
