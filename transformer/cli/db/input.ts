import { readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { encodingOf, markedEncoding } from "../../../ruleset-lang/source-files/decode.js";
import { InputError, UsageError } from "../common/errors.js";
import { progress } from "./progress.js";

const PIECE_BYTES = 1 << 20;

/** A file to import. */
export interface Input {
  readonly name: string;
  /** Its text in pieces, since the whole may be longer than a string can be. */
  text(): Iterable<string>;
}

export async function readInput(file: string, given: string | undefined): Promise<Input> {
  const name = file === "-" ? "the input" : file;
  const bytes = file === "-" ? await buffer(process.stdin) : readFile(file);
  const encoding = markedEncoding(bytes) ?? given ?? encodingOf(bytes);
  if (encoding.startsWith("UTF-32")) throw new InputError(`${name} is in ${encoding}. Save it as UTF-8.`);
  if (bytes.toString("latin1", 0, 4) === "PK\x03\x04") {
    throw new InputError(`${name} is a workbook or a zip file. Save the sheet as CSV.`);
  }
  return { name, text: () => decode(name, bytes, encoding) };
}

/** The lines of an input, without their ends. */
export function* linesOf(input: Input): Generator<string> {
  let rest = "";
  for (const piece of input.text()) {
    // A CR at the end of a piece may be half of a CRLF.
    const lines = (rest + piece).split(/\r\n|\n|\r(?!$)/);
    rest = lines.pop()!;
    yield* lines;
  }
  yield rest;
}

function readFile(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(code === "ENOENT" ? `there is no file ${file}.` : `cannot read ${file}: ${message}`);
  }
}

function* decode(name: string, bytes: Buffer, encoding: string): Generator<string> {
  const decoder = decoderFor(encoding);
  const shown = progress("Importing");
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
    let piece: string;
    try {
      piece = decoder.decode(bytes.subarray(start, start + PIECE_BYTES), { stream: true });
      if (start + PIECE_BYTES >= bytes.length) piece += decoder.decode();
    } catch {
      const lines = new TextDecoder(encoding)
        .decode(bytes.subarray(0, start + PIECE_BYTES))
        .split(/\r\n|[\r\n]/);
      const line = lines.findIndex((text) => text.includes("\ufffd")) + 1;
      throw new InputError(
        `${name}, line ${line}: this is not ${encoding}. Name the file's encoding, as in --encoding windows-1252.`,
      );
    }
    yield start + PIECE_BYTES < bytes.length ? piece : withoutEndMark(piece);
    shown(Math.min(start + PIECE_BYTES, bytes.length), bytes.length);
  }
}

/** DOS programs end a file with Ctrl-Z, and some pad it with zeros. */
function withoutEndMark(text: string): string {
  let end = text.length;
  while (text[end - 1] === "\x1a" || text[end - 1] === "\0") end--;
  return text.slice(0, end);
}

function decoderFor(encoding: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new UsageError(`"${encoding}" is no encoding. Try utf-8, windows-1252 or shift_jis.`);
  }
}
