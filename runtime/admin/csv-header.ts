// Finds a CSV file's header, and with it the separator. What stands above the header is a title.
import { parse } from "csv-parse/sync";
import type { Column } from "../tables/column.js";
import type { Table } from "../tables/table.js";
import { AdminError, UnknownNameError } from "./errors.js";

const SEPARATORS = [",", ";", "\t", "|"];
const MOST_TITLE_LINES = 30;

export interface Header {
  /** Counted from 1. */
  readonly line: number;
  /** Where the header starts in the text. */
  readonly offset: number;
  readonly separator: string;
  /** Whether a space follows each separator, and so is no part of the cell. */
  readonly isSpaced: boolean;
  /** `ignored` is the ids of an export, and `blank` a column with no name. */
  readonly columns: readonly (Column | "ignored" | "blank")[];
}

export function findHeader(file: string, text: string, table: Table, given: string | undefined): Header {
  const separators = given === undefined ? SEPARATORS : [given === "\\t" || given === "tab" ? "\t" : given];
  const lines = [...text.slice(0, 1 << 20).matchAll(/([^\r\n]*)(?:\r\n|[\r\n]|$)/g)].slice(
    0,
    MOST_TITLE_LINES,
  );
  const candidates = lines.flatMap(({ 1: content, index: offset }, i) =>
    separators.map((separator) => {
      const names = cellsOf(content, separator);
      const columns = names.map((name) => columnCalled(table, name));
      const score = new Set(columns.filter((column) => column && column !== "blank")).size;
      return { line: i + 1, offset, separator, names, columns, score };
    }),
  );
  const fullest = candidates.reduce((a, b) => (b.score > a.score ? b : a));
  // A title may name a field too, but it has no rows of its own beneath it.
  const hasRow = ({ line, separator, names, score }: typeof fullest): boolean => {
    if (score === 0 || separator !== fullest.separator || line + 1 >= fullest.line) return false;
    const cells = cellsOf(lines[line][1], separator);
    return cells.length === names.length && cells.some((cell) => cell.trim() !== "");
  };
  const best = candidates.find(hasRow) ?? fullest;
  const fields = table.columns.map(({ name }) => name);
  if (best.score === 0) {
    throw new AdminError(`${file} has no header that names a field of ${table.name}: ${fields.join(", ")}.`);
  }
  for (const [i, column] of best.columns.entries()) {
    const [place, name] = [`${file}, row ${best.line}, column ${i + 1}`, best.names[i].trim()];
    if (typeof column === "object" && best.columns.indexOf(column) < i) {
      throw new AdminError(`${place}: there is a column for ${column.name} already.`);
    }
    if (column) continue;
    const problem = `${place}: ${table.name} has no field ${JSON.stringify(name)}.`;
    throw new UnknownNameError(problem, name, fields, `Its fields are ${fields.join(", ")}.`);
  }
  const [, ...afterSeparators] = lines[best.line - 1][1].split(best.separator);
  const isSpaced = afterSeparators.length > 0 && afterSeparators.every((cell) => cell.startsWith(" "));
  return { ...best, isSpaced: isSpaced && best.separator !== "\t" } as Header;
}

function cellsOf(line: string, delimiter: string): string[] {
  try {
    return parse(line, { delimiter, relax_quotes: true, ltrim: delimiter !== "\t" })[0] ?? [];
  } catch {
    return [];
  }
}

function columnCalled({ columns, columnsByName }: Table, name: string): Header["columns"][0] | undefined {
  if (name.trim() === "") return "blank";
  const alike = columns.filter((column) => loosely(column.name) === loosely(name));
  const column =
    columnsByName.get(name.trim()) ?? (alike.length === 1 && name !== "rowId" ? alike[0] : undefined);
  return column ?? (/^\$?rowid$/.test(loosely(name)) ? "ignored" : undefined);
}

function loosely(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/[\s_-]/g, "");
}
