import { CsvError, parse } from "csv-parse/sync";
import { insertRow } from "../rows/writes.js";
import { show } from "../common/show.js";
import type { Column } from "../tables/column.js";
import type { Table } from "../tables/table.js";
import { expectation } from "../tables/values.js";
import { fromCell } from "./csv-cells.js";
import { findHeader, type Header } from "./csv-header.js";
import { AdminError } from "./errors.js";
import type { Progress } from "../persistence/snapshot/snapshot-store.js";

export interface CsvFile {
  readonly name: string;
  readonly text: string;
}

export interface CsvOptions {
  readonly onProgress: Progress;
  readonly separator: string | undefined;
  readonly hasDecimalComma: boolean;
}

/** Inserts the rows of a CSV file, and gives their number. After an error the table is not to be kept. */
export function readCsv({ name, text }: CsvFile, table: Table, options: CsvOptions): number {
  const header = findHeader(name, text, table, options.separator);
  const body = Buffer.from(text.slice(header.offset));
  const quotedBlanks = new Set<number>();
  const { size } = table;
  /** As a spreadsheet counts rows, so a cell with several lines is one. */
  let row = header.line - 1;
  table.tableSet.undoLog.writable = true;
  try {
    parse(body, {
      delimiter: header.separator,
      record_delimiter: ["\r\n", "\n", "\r"],
      relax_column_count: true,
      ltrim: header.isSpaced,
      // It is slow to ask, and matters only where null and "" have to be told apart.
      cast: table.columns.some(({ field }) => field.optional && field.type === "string")
        ? (cell, { quoting, index }) => (quoting && cell === "" && quotedBlanks.add(index), cell)
        : undefined,
      on_record(cells: string[], { bytes }) {
        if (++row > header.line && cells.some((cell) => cell.trim() !== "")) {
          insert(table, header, cells, quotedBlanks, options, `${name}, row ${row}`);
        }
        quotedBlanks.clear();
        options.onProgress(bytes, body.length);
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const problem =
      error.code === "CSV_QUOTE_NOT_CLOSED" ? "a quote is never closed" : "a quote is out of place";
    const place = `${name}, row ${row + 1}, column ${Number(error.index) + 1}`;
    throw new AdminError(`${place}: ${problem}. Put the cell in quotes, and double each quote within it.`);
  }
  return table.size - size;
}

function insert(
  table: Table,
  { columns }: Header,
  cells: readonly string[],
  quotedBlanks: ReadonlySet<number>,
  { hasDecimalComma }: CsvOptions,
  place: string,
): void {
  const values: [string, unknown][] = [];
  for (let i = 0; i < Math.max(cells.length, columns.length); i++) {
    const [column = "blank", cell = ""] = [columns.at(i), cells.at(i)];
    const isEmpty = cell.trim() === "";
    try {
      if (column === "blank" && !isEmpty)
        throw new Error(`${show(cell)} stands in a column that has no name.`);
      if (typeof column === "string" || (isEmpty && column.field.identity)) continue;
      if (i >= cells.length && !column.field.optional) throw new Error("the row ends before this column.");
      values.push([
        column.name,
        checked(column, fromCell(column.field, cell, quotedBlanks.has(i), hasDecimalComma)),
      ]);
    } catch (error) {
      const name = typeof column === "string" ? "" : ` (${column.name})`;
      throw new AdminError(`${place}, column ${i + 1}${name}: ${(error as Error).message}`);
    }
  }
  try {
    insertRow(table, Object.fromEntries(values));
  } catch (error) {
    const broken = table.constraints.uniques.find(({ definition }) =>
      String(error).includes(`(index ${definition.name})`),
    );
    const at = broken ? columns.indexOf(broken.columns[0]) : -1;
    const column = at < 0 ? "" : `, column ${at + 1} (${broken!.columns[0].name})`;
    throw new AdminError(`${place}${column}: ${(error as Error).message.replace(/^Row \d+/, "another row")}`);
  }
  table.tableSet.finishCommit();
}

function checked(column: Column, value: unknown): unknown {
  try {
    return column.accept(value);
  } catch {
    throw new Error(
      `expected ${expectation(column.field)}, but found ${value === "" ? "nothing" : show(value)}.`,
    );
  }
}
