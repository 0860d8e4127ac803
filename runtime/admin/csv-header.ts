// Finds a CSV file's header, and with it the separator. What stands above the header is a title.
import { parse } from "csv-parse/sync";
import { Column } from "../tables/column.js";
import type { Table } from "../tables/table.js";
import { type LinkColumn, linkColumns } from "./csv-links.js";
import type { CsvFile, CsvOptions } from "./csv-options.js";
import { AdminError, UnknownNameError } from "./errors.js";

const MAX_TITLE_LINES = 30;

/** `ignored` is the row ids of an export, a derived field or a column that the user leaves out, and `blank` has no name. */
type Target = Column | LinkColumn | "ignored" | "blank";

export interface Header {
  /** Counted from 1. */
  readonly line: number;
  /** Where the header starts in the text. */
  readonly offset: number;
  readonly separator: string;
  /** Whether a space follows each separator, and so is no part of the cell. */
  readonly isSpaced: boolean;
  /** Whether its names are in quotes, as a program writes them that quotes every cell. */
  readonly isQuoted: boolean;
  readonly names: readonly string[];
  readonly columns: readonly Target[];
  /** The cells of each line above the header. */
  readonly titles: readonly (readonly string[])[];
}

export function findHeader(file: CsvFile, table: Table, options: CsvOptions): Header {
  const lines = [...file.text.slice(0, 1 << 20).matchAll(/([^\r\n]*)(?:\r\n|[\r\n]|$)/g)].slice(
    0,
    MAX_TITLE_LINES,
  );
  const candidates = lines.flatMap(({ 1: content, index: offset }, i) =>
    possibleSeparators(file, options).map((separator) => {
      const names = cellsOf(content, separator);
      const known = names
        .map((name) => findColumn(table, name))
        .filter((column) => column && column !== "blank");
      return { line: i + 1, offset, separator, names, score: new Set(known).size };
    }),
  );
  const fullest = candidates.reduce((a, b) => (b.score > a.score ? b : a));
  // An earlier line that names fewer fields is the header if a row follows it. Otherwise it is a title.
  const hasRow = ({ line, separator, names, score }: typeof fullest): boolean => {
    if (score === 0 || separator !== fullest.separator || line + 1 >= fullest.line) return false;
    const cells = cellsOf(lines[line][1], separator);
    return cells.length === names.length && cells.some((cell) => cell.trim() !== "");
  };
  const { line, offset, separator, names, score } = candidates.find(hasRow) ?? fullest;
  if (score === 0) {
    throw new AdminError(
      `${file.name} has no header that names a field of ${table.name}: ${fieldNames(table).join(", ")}.`,
    );
  }
  const [, ...afterSeparators] = lines[line - 1][1].split(separator);
  return {
    line,
    offset,
    separator,
    isSpaced:
      separator !== "\t" &&
      afterSeparators.length > 0 &&
      afterSeparators.every((cell) => cell.startsWith(" ")),
    isQuoted: file.text[offset] === '"',
    names,
    columns: matchColumns(`${file.name}, row ${line}`, names, table, options.ignoredColumns),
    titles: lines.slice(0, line - 1).map(([, content]) => cellsOf(content, separator)),
  };
}

/** The most likely first. That one is taken for a file with one column, where the header shows none. */
function possibleSeparators({ text }: CsvFile, { separator, decimalSign }: CsvOptions): string[] {
  // Excel reads and writes this first line.
  const named = separator ?? /^"?sep=(.)"?[\r\n]/i.exec(text)?.[1];
  if (named !== undefined) return [named === "\\t" || named === "tab" ? "\t" : named];
  return decimalSign === "," ? [";", ",", "\t", "|"] : [",", ";", "\t", "|"];
}

function matchColumns(
  place: string,
  names: readonly string[],
  table: Table,
  ignored: readonly string[],
): Target[] {
  const positions = ignored.flatMap((wanted) => positionsOf(place, names, wanted));
  const columns: Target[] = [];
  for (const [i, name] of names.entries()) {
    const column = positions.includes(i) ? "ignored" : findColumn(table, name);
    const here = `${place}, column ${i + 1}`;
    if (!column) {
      const fields = fieldNames(table);
      const option = `--ignore-column ${/^\p{L}[\p{L}\p{N}_]*$/u.test(name.trim()) ? name.trim() : i + 1}`;
      const advice = `Its fields are ${fields.join(", ")}. To leave the column out, add ${option}.`;
      throw new UnknownNameError(
        `${here}: ${table.name} has no field ${JSON.stringify(name.trim())}.`,
        name.trim(),
        fields,
        advice,
      );
    }
    if (typeof column === "object" && columns.includes(column)) {
      throw new AdminError(
        `${here}: there is a column for ${column.name} already. To leave this one out, add --ignore-column ${i + 1}.`,
      );
    }
    columns.push(column);
  }
  return columns;
}

/** A column is known by its name, or else by its number. */
function positionsOf(place: string, names: readonly string[], wanted: string): number[] {
  const tests = [
    (i: number) => names[i].trim() === wanted,
    (i: number) => foldName(names[i]) === foldName(wanted),
    (i: number) => `${i + 1}` === wanted,
  ];
  const found = tests.map((test) => [...names.keys()].filter(test)).find(({ length }) => length > 0);
  if (found) return found;
  throw new UnknownNameError(
    `${place}: there is no column ${JSON.stringify(wanted)} to ignore.`,
    wanted,
    names,
  );
}

function cellsOf(line: string, delimiter: string): string[] {
  try {
    return parse(line, { delimiter, relax_quotes: true, ltrim: delimiter !== "\t" })[0] ?? [];
  } catch {
    return [];
  }
}

function fieldNames(table: Table): string[] {
  return [...table.columns, ...linkColumns(table)].map(({ name }) => name);
}

function findColumn(table: Table, name: string): Target | undefined {
  if (name.trim() === "") return "blank";
  const columns = [...table.columns, ...linkColumns(table)];
  const alike = columns.filter((column) => foldName(column.name) === foldName(name));
  const column =
    columns.find((each) => each.name === name.trim()) ??
    (alike.length === 1 && name !== "rowId" ? alike[0] : undefined);
  if (column instanceof Column && column.isDerived) return "ignored";
  return column ?? (/^\$?rowid$/.test(foldName(name)) ? "ignored" : undefined);
}

/** Makes `Unit Price` equal to `unit_price`. */
export function foldName(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/[\s_-]/g, "");
}
