import { UsageError } from "../common/command.js";

export const FORMAT = {
  format: { short: "f", value: ["jsonl", "csv"], help: "The default is csv with --table, and else jsonl" },
} as const;

/** CSV always comes with a table and JSON Lines never, so a call that passes this needs to look only at `table`. */
export function checkFormat(
  file = "",
  options: { format: string | undefined; table: string | undefined },
): void {
  const format =
    options.format ?? (/\.[ct]sv$/i.test(file) ? "csv" : /\.(?:jsonl|ndjson)$/i.test(file) && "jsonl");
  if (format === "csv" && options.table === undefined) {
    throw new UsageError("CSV holds one table. Name it with --table.");
  }
  if (format === "jsonl" && options.table !== undefined) {
    throw new UsageError("JSON Lines holds the whole database. Leave --table out, or use CSV.");
  }
}
