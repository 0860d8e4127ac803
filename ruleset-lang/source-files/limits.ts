import { type Diagnostic, defineDiagnostic } from "../diagnostics/diagnostic.js";

const MAX_FILE_MEGABYTES = 8;
export const MAX_FILE_BYTES = MAX_FILE_MEGABYTES * 1024 * 1024;
export const MAX_NESTING = 200;

export const fileTooLarge = defineDiagnostic(
  {
    code: 71001,
    severity: "error",
    title: "File too large",
    explanation: `A \`.ddl\` or \`.ruleset\` file may hold up to ${MAX_FILE_MEGABYTES} MB. A larger one is not read.`,
  },
  (bytes: number) => ({
    message: `This file has ${bytes.toLocaleString("en-US")} bytes, and the limit is ${MAX_FILE_MEGABYTES} MB.`,
    hint: "Split it into several files.",
  }),
);

export const nestedTooDeeply = defineDiagnostic(
  {
    code: 71002,
    severity: "error",
    title: "Nested too deeply",
    explanation: `Brackets, statements and conditions may nest up to ${MAX_NESTING} levels.`,
  },
  () => ({
    message: `This is nested more than ${MAX_NESTING} levels deep, which is the limit.`,
    hint: "Flatten it, or move the inner part into a function.",
  }),
);

/** Refuses a text that takes more than the limit as UTF-8. */
export function checkSize(file: string, text: string): Diagnostic | undefined {
  // No code unit takes more than three bytes, so most texts need no encoding.
  if (text.length * 3 <= MAX_FILE_BYTES) return undefined;
  const bytes = new TextEncoder().encode(text).length;
  return bytes > MAX_FILE_BYTES ? fileTooLarge({ file, start: 0, end: 0 }, bytes) : undefined;
}
