import { type Diagnostic, defineDiagnostic } from "../diagnostics/diagnostic.js";
import { bisect } from "../../runtime/util/bisect.js";
import { fileTooLarge, MAX_FILE_BYTES } from "./limits.js";

type Encoding = "UTF-8" | "UTF-16LE" | "UTF-16BE" | "UTF-32LE" | "UTF-32BE";

export interface Decoded {
  /** Without a byte-order mark. What could not be decoded stands as U+FFFD, so that the place can be shown. */
  readonly text: string;
  readonly diagnostics: Diagnostic[];
}

export const undecodable = defineDiagnostic(
  {
    code: 71003,
    severity: "error",
    title: "Unreadable encoding",
    explanation:
      "Sources are read as UTF-8 or UTF-16, with or without a byte-order mark. A file in a legacy code " +
      "page does not say which one it uses, so it is refused rather than misread. Save it as UTF-8.",
  },
  (problem: string) => ({ message: problem, hint: "Save the file as UTF-8." }),
);

/** Longer marks come first, as that of UTF-32LE starts like that of UTF-16LE. */
const MARKS: readonly (readonly [Encoding, readonly number[]])[] = [
  ["UTF-32LE", [0xff, 0xfe, 0, 0]],
  ["UTF-32BE", [0, 0, 0xfe, 0xff]],
  ["UTF-8", [0xef, 0xbb, 0xbf]],
  ["UTF-16LE", [0xff, 0xfe]],
  ["UTF-16BE", [0xfe, 0xff]],
];
const SAMPLE_BYTES = 4096;

/** Turns a file's bytes into text. */
export function decodeSource(file: string, bytes: Uint8Array): Decoded {
  const top = { file, start: 0, end: 0 };
  if (bytes.length > MAX_FILE_BYTES) return { text: "", diagnostics: [fileTooLarge(top, bytes.length)] };

  const encoding = encodingOf(bytes);
  if (encoding.startsWith("UTF-32")) {
    const problem = `This file is in ${encoding}, and only UTF-8 and UTF-16 can be read.`;
    return { text: "", diagnostics: [undecodable(top, problem)] };
  }

  const text = new TextDecoder(encoding).decode(bytes);
  if (!text.includes("\ufffd") || strictly(encoding, bytes, false) !== undefined) {
    return { text, diagnostics: [] };
  }
  const start = validPrefix(encoding, bytes).length;
  const cause =
    encoding === "UTF-8" && !markedEncoding(bytes)
      ? "It may be in a legacy encoding, such as Windows-1252."
      : "It may be damaged or cut short.";
  const problem = `This file is not valid ${encoding} at this place. ${cause}`;
  return { text, diagnostics: [undecodable({ file, start, end: start + 1 }, problem)] };
}

/** The encoding that a byte-order mark names, or else the one that the first bytes look like. */
export function encodingOf(bytes: Uint8Array): Encoding {
  return markedEncoding(bytes) ?? guessEncoding(bytes);
}

export function markedEncoding(bytes: Uint8Array): Encoding | undefined {
  return MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte))?.[0];
}

/** Source text is largely ASCII, so a wide encoding shows in where its zero bytes fall. */
function guessEncoding(bytes: Uint8Array): Encoding {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0, 0, 0];
  sample.forEach((byte, i) => (zeros[i % 4] += byte === 0 ? 1 : 0));
  const mostlyZero = zeros.map((count) => count > sample.length / 8);
  if (mostlyZero[1] && mostlyZero[2] && mostlyZero[0] !== mostlyZero[3]) {
    return mostlyZero[3] ? "UTF-32LE" : "UTF-32BE";
  }
  const [even, odd] = [zeros[0] + zeros[2], zeros[1] + zeros[3]];
  if (Math.max(even, odd) <= Math.max(1, sample.length / 40)) return "UTF-8";
  return odd > even ? "UTF-16LE" : "UTF-16BE";
}

/** The text before the first fault. `TextDecoder` does not say where that is, so it is found by bisection. */
function validPrefix(encoding: Encoding, bytes: Uint8Array): string {
  const prefix = (length: number): string | undefined => strictly(encoding, bytes.subarray(0, length), true);
  return prefix(bisect(bytes.length, (last) => prefix(last + 1) === undefined)) ?? "";
}

function strictly(encoding: Encoding, bytes: Uint8Array, stream: boolean): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream });
  } catch {
    return undefined;
  }
}
