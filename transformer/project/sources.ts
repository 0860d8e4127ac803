import { readFileSync, statSync } from "node:fs";
import { decodeSource, type Decoded } from "../../ruleset-lang/source-files/decode.js";

export const DIALECT_EXTENSIONS: readonly string[] = [".ddl", ".ruleset"];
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
