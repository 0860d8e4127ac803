import type { Progress } from "../persistence/snapshot/snapshot-store.js";

export interface CsvFile {
  readonly name: string;
  readonly text: string;
}

/** What the user has said about a CSV file. Where the file is ambiguous and these do not say, it is refused. */
export interface CsvOptions {
  readonly separator?: string | undefined;
  readonly decimalSign?: "." | "," | undefined;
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
  /** A sentence for each row that was left out because it is not data. */
  readonly notes: readonly string[];
}
