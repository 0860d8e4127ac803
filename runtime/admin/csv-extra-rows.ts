// Rows of a CSV file that may not be data. Joined files and printed reports have them.
import type { Table } from "../tables/table.js";
import { foldName, type Header } from "./csv-header.js";
import type { CsvRecord } from "./csv-records.js";

export interface ExtraRow {
  /** Follows "this row". */
  readonly reason: string;
  /** Whether it can be left out without asking. */
  readonly isCertain: boolean;
}

const TOTAL = /^(?:(?:grand|sub)?totals?|totaal|totale|summe?|gesamt|合計|合计):?$/;

export class ExtraRowFinder {
  private readonly header: string;
  private readonly titles: ReadonlySet<string>;
  /** The names of the table's fields and of the file's columns, folded. */
  private readonly names: ReadonlySet<string>;
  /** The folded first cells of the header and the titles. Most rows are told from those by this alone. */
  private readonly starts: ReadonlySet<string>;

  constructor({ names, titles }: Header, table: Table) {
    this.header = keyOf(names);
    this.titles = new Set(titles.map(keyOf));
    this.names = new Set([...names, ...table.columns.map(({ name }) => name)].map(foldName));
    this.starts = new Set([...this.names, ...titles.map(firstCell)]);
  }

  /** Whether a row repeats the header or a title. */
  repetition({ cells }: CsvRecord): ExtraRow | undefined {
    const first = firstCell(cells);
    if (first === "" || !this.starts.has(first)) return undefined;
    const key = keyOf(cells);
    const filled = cells.map(foldName).filter(Boolean);
    // In a file with one column, a row may well hold the same word as the header.
    if (key === this.header) return { reason: "repeats the header", isCertain: filled.length > 1 };
    if (this.titles.has(key)) return { reason: "repeats a line above the header", isCertain: false };
    const isHeader = new Set(filled).size > 1 && filled.every((cell) => this.names.has(cell));
    return isHeader ? { reason: "looks like a header with other columns", isCertain: false } : undefined;
  }

  /** Whether a row would be taken for the totals, if it were the last. */
  total({ cells }: CsvRecord): ExtraRow | undefined {
    const isTotal = TOTAL.test(firstCell(cells)) && cells.some((cell) => /^\s*[+-]?\d/.test(cell));
    return isTotal ? { reason: "looks like the total of the others", isCertain: false } : undefined;
  }
}

function firstCell(cells: readonly string[]): string {
  return foldName(cells.find((cell) => cell.trim() !== "") ?? "");
}

function keyOf(cells: readonly string[]): string {
  return cells.map(foldName).join("\n").trimEnd();
}
