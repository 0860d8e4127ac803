import type { Progress } from "../persistence/snapshot/snapshot-store.js";

export interface CsvFile {
  readonly name: string;
  readonly text: string;
}

/** What the user has said about a CSV file. Where the file is ambiguous and these do not say, it is refused. */
export interface CsvOptions {
  readonly separator?: string | undefined;
  readonly decimalSign?: "." | "," | undefined;
  /** The order of day, month and year in a date such as 1/2/2026. */
  readonly dateOrder?: "dmy" | "mdy" | "ymd" | undefined;
  /** The earliest year that one of two digits stands for. */
  readonly firstYear?: number | undefined;
  /** The zone of times that name none. */
  readonly timeZone?: string | undefined;
  /** The columns to leave out, by name or by number from 1. */
  readonly ignoredColumns: readonly string[];
  /** What to do with a row that may not be data, such as a repeated header. */
  readonly extraRows?: "skip" | "keep" | undefined;
  /** What `""` means in an optional string. */
  readonly quotedEmpty?: "null" | "text" | undefined;
  readonly onProgress: Progress;
}

export interface CsvResult {
  readonly added: number;
  /** A sentence for each row that was left out because it is not data, and for each assumption. */
  readonly notes: readonly string[];
}
