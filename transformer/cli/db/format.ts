import { UsageError } from "../common/errors.js";

export interface FormatOptions {
  readonly format?: "jsonl" | "csv";
  readonly table?: string;
}

/** Refuses CSV without a table, and JSON Lines with one. After that, `table` alone tells the format. */
export function checkFormat(file = "", options: FormatOptions): void {
  const format =
    options.format ?? (/\.[ct]sv$/i.test(file) ? "csv" : /\.(?:jsonl|ndjson)$/i.test(file) && "jsonl");
  if (format === "csv" && options.table === undefined) {
    throw new UsageError("CSV holds one table. Name it with --table.");
  }
  if (format === "jsonl" && options.table !== undefined) {
    throw new UsageError("JSON Lines holds the whole database. Leave --table out, or use CSV.");
  }
}
