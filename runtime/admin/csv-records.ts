// Splits the text of a CSV file into rows and cells.
import { CsvError, parse } from "csv-parse/sync";
import type { Progress } from "../persistence/snapshot/snapshot-store.js";
import type { Header } from "./csv-header.js";
import type { CsvFile } from "./csv-options.js";
import { AdminError } from "./errors.js";

export interface CsvRecord {
  /** Counted from 1 as a spreadsheet does, so a cell with several lines is one row. */
  readonly row: number;
  readonly cells: readonly string[];
  /** The positions of the cells that are in quotes. */
  readonly quoted: readonly number[];
}

type Refuse = (column: number, problem: string) => never;

/** Where two files were joined, a row starts with the Ctrl-Z of the first or the byte-order mark of the second. */
// eslint-disable-next-line no-control-regex
const FILE_MARKS = /^[\x1a\ufeff]+/;
const QUOTE_ADVICE = "Put the cell in quotes, and double each quote within it.";

/** Calls `visit` for each row below the header. */
export function forEachRecord(
  file: CsvFile,
  header: Header,
  onProgress: Progress,
  visit: (record: CsvRecord) => void,
): void {
  const body = Buffer.from(file.text.slice(header.offset));
  const hasQuotes = body.includes('"');
  let [row, start] = [header.line, 0];
  const refuse: Refuse = (column, problem) => {
    throw new AdminError(`${file.name}, row ${row}, column ${column + 1}: ${problem}. ${QUOTE_ADVICE}`);
  };
  try {
    parse(body, {
      delimiter: header.separator,
      record_delimiter: ["\r\n", "\n", "\r"],
      relax_column_count: true,
      relax_quotes: true,
      ltrim: header.isSpaced,
      on_record(cells: string[], { bytes }) {
        if (row > header.line) {
          const text = hasQuotes ? body.toString("utf8", start, bytes) : "";
          visit(toRecord(row, cells, text, header, refuse));
        }
        [row, start] = [row + 1, bytes];
        onProgress(bytes, body.length);
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    refuse(
      Number(error.index),
      error.code === "CSV_QUOTE_NOT_CLOSED" ? "a quote is never closed" : "a quote is out of place",
    );
  }
}

/** @param text the row as it is written, or nothing if the file has no quotes */
function toRecord(row: number, cells: string[], text: string, header: Header, refuse: Refuse): CsvRecord {
  const marks = FILE_MARKS.exec(cells[0])?.[0].length ?? 0;
  if (marks > 0 && !text.startsWith('"')) {
    // Behind the marks, the parser has not seen that the cell is in quotes.
    cells[0] = cells[0].slice(marks).replace(/^"([^"]*)"$/, "$1");
    return toRecord(row, cells, text.slice(marks), header, refuse);
  }
  return { row, cells, quoted: text ? quotedCells(text, cells, header, refuse) : [] };
}

/**
 * Finds the quoted cells in the text of a row. `relax_quotes` accepts a quote within a cell, as in `5" nail`,
 * but it also guesses at a cell that starts with a quote and is malformed. This refuses such a cell.
 */
function quotedCells(
  text: string,
  cells: readonly string[],
  { separator, isSpaced }: Header,
  refuse: Refuse,
): number[] {
  const quoted: number[] = [];
  let at = 0;
  for (const [column, cell] of cells.entries()) {
    while (isSpaced && /\s/.test(text.charAt(at)) && !text.startsWith(separator, at)) at++;
    const isQuoted = text[at] === '"';
    const written = isQuoted ? `"${cell.replaceAll('"', '""')}"` : cell;
    if (isQuoted ? !text.startsWith(written, at) : /^\s+"/.test(cell))
      refuse(column, "a quote is out of place");
    if (isQuoted) quoted.push(column);
    at += written.length + separator.length;
  }
  return quoted;
}
