import { writeSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { formatDiagnostics } from "../../project/report.js";
import { withInlineMap } from "../../project/source-map.js";
import { readSource } from "../../project/sources.js";
import { isError } from "../../project/translated-file.js";
import { transpile, type Format } from "../../project/transpile.js";
import { compileError } from "./compile-error.js";

const STDERR = 2;
const CANNOT_FIND_MODULE = 2307;

/** The JavaScript for Node to run. Throws the file's errors, and prints its warnings. */
export function compile(file: string, format: Format, terminal: boolean): string {
  const { code, map, diagnostics } = transpile(file, format);
  const report = formatDiagnostics(diagnostics, terminal);
  if (diagnostics.some(isError)) throw compileError(report);
  if (report) writeSync(STDERR, report);
  return map ? withInlineMap(code, { ...map, sources: [pathToFileURL(file).href] }) : code;
}

/**
 * Node's report of a module that is not there is a stack trace through our hooks. This gives the error to
 * throw instead, which points at the import and keeps its `code` for programs that expect it.
 */
export function explainMissing(
  error: unknown,
  specifier: string,
  importer: string,
  terminal: boolean,
): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  if (!code?.endsWith("MODULE_NOT_FOUND")) return error;
  const text = readSource(importer)?.text ?? "";
  const start = Math.max(text.indexOf(`"${specifier}"`), text.indexOf(`'${specifier}'`));
  const span = start < 0 ? undefined : { file: importer, start, end: start + specifier.length + 2 };
  const diagnostic = { prefix: "TS", code: CANNOT_FIND_MODULE, severity: "error", span } as const;
  const report = formatDiagnostics([{ ...diagnostic, message: message.split("\n")[0] }], terminal);
  return Object.assign(compileError(report), { code });
}
