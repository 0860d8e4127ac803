import { show } from "../common/show.js";
import { insertRow, updateRow } from "../rows/writes.js";
import { Column } from "../tables/column.js";
import type { FieldDefinition } from "../tables/definition.js";
import { Link } from "../tables/relationship.js";
import type { Table } from "../tables/table.js";
import { expectation, typeOf } from "../field-types/index.js";
import { fromCell } from "./csv-cells.js";
import { AmountColumn, TimeColumn } from "./csv-columns.js";
import { type ExtraRow, ExtraRowFinder } from "./csv-extra-rows.js";
import { findHeader, type Header } from "./csv-header.js";
import { rowIdIn } from "./csv-links.js";
import { ambiguousNumber, hasAmbiguousPoint } from "./csv-numbers.js";
import type { CsvFile, CsvOptions, CsvResult } from "./csv-options.js";
import { type CsvRecord, forEachRecord } from "./csv-records.js";
import { AdminError } from "./errors.js";

/** Inserts the rows of a CSV file. After an error the table holds some of them, and must be discarded. */
export function readCsv(file: CsvFile, table: Table, options: CsvOptions): CsvResult {
  return new CsvReader(file, findHeader(file, table, options), table, options).read();
}

class CsvReader {
  private readonly notes: string[] = [];
  private hasUpdated = false;
  /** By column: the error for its first number like 1.234, or `null` once another has shown a decimal point. */
  private readonly ambiguities = new Map<number, string | null>();
  /** Spreadsheets separate columns by commas only where the decimal sign is a point. */
  private readonly knowsDecimalSign: boolean;
  private readonly times = new Map<number, TimeColumn>();
  private readonly amounts = new Map<number, AmountColumn>();

  constructor(
    private readonly file: CsvFile,
    private readonly header: Header,
    private readonly table: Table,
    private readonly options: CsvOptions,
  ) {
    this.knowsDecimalSign = !!options.decimalSign || (header.separator === "," && header.columns.length > 1);
    header.columns.forEach((column, i) => {
      if (!(column instanceof Column) || column.field.array) return;
      const forEachCell = (visit: (cell: string) => void): void =>
        forEachRecord(
          file,
          header,
          () => {},
          ({ cells }) => visit(cells[i] ?? ""),
        );
      if (column.field.type === "timestamp") this.times.set(i, new TimeColumn(options, forEachCell));
      if (column.field.type === "decimal") this.amounts.set(i, new AmountColumn());
    });
  }

  read(): CsvResult {
    const { size } = this.table;
    const finder = new ExtraRowFinder(this.header, this.table);
    // A row that looks like a total waits here until it is known whether it is the last.
    let held: { record: CsvRecord; extra: ExtraRow } | undefined;
    this.table.tableSet.undoLog.writable = true;
    forEachRecord(this.file, this.header, this.options.onProgress, (record) => {
      if (this.isEmpty(record)) return;
      if (held) this.insert(held.record);
      const extra = finder.total(record);
      held = extra && { record, extra };
      if (!held) this.add(record, finder.repetition(record));
    });
    if (held) this.add(held.record, held.extra);
    for (const message of this.ambiguities.values()) if (message) throw new AdminError(message);
    if ([...this.times.values()].some(({ hasAssumedUtc }) => hasAssumedUtc))
      this.notes.push("Times without a zone were read as UTC. The option --time-zone names another zone.");
    return { added: this.table.size - size, notes: this.notes };
  }

  /** `""` is a value. But some programs quote every cell, so a row of them is empty if the table cannot hold it. */
  private isEmpty({ cells, quoted }: CsvRecord): boolean {
    if (cells.some((cell) => !isBlank(cell))) return false;
    const { columns } = this.header;
    return quoted.length === 0 || (columns.length > 1 && columns.some(needsValue));
  }

  private add(record: CsvRecord, extra: ExtraRow | undefined): void {
    const { extraRows } = this.options;
    if (!extra || extraRows === "keep") return this.insert(record);
    if (!extra.isCertain && extraRows !== "skip") {
      throw new AdminError(
        `${this.place(record)}: this row ${extra.reason}. ` +
          "Add --extra-rows skip to leave such rows out, or --extra-rows keep to import them.",
      );
    }
    this.notes.push(`Left out row ${record.row}, which ${extra.reason}.`);
  }

  private insert(record: CsvRecord): void {
    const { columns } = this.header;
    const values: [string, unknown][] = [];
    for (let i = 0; i < Math.max(record.cells.length, columns.length); i++) {
      try {
        const value = this.valueAt(record, i);
        if (value !== undefined) values.push([(columns[i] as Column).name, value]);
      } catch (error) {
        throw new AdminError(`${this.place(record, i)}: ${(error as Error).message}`);
      }
    }
    try {
      this.store(Object.fromEntries(values));
    } catch (error) {
      const broken = this.table.constraints.uniques.find(({ definition }) =>
        String(error).includes(`(index ${definition.name})`),
      );
      const place = this.place(record, broken && columns.indexOf(broken.parts[0].inputs[0]));
      throw new AdminError(`${place}: ${(error as Error).message.replace(/^Row \d+/, "another row")}`);
    }
    this.table.tableSet.finishCommit();
  }

  /** The one row of a singleton table's file takes the place of the values that are there. */
  private store(values: object): void {
    const { table } = this;
    if (!table.isSingleton) return void insertRow(table, values);
    if (this.hasUpdated) throw new Error(`${table.name} is a singleton table, so its file has only one row.`);
    updateRow(table, table.slots()[0], values);
    this.hasUpdated = true;
    this.notes.push(`Updated the row of ${table.name}.`);
  }

  /** `undefined` if the cell sets no field. */
  private valueAt(record: CsvRecord, i: number): unknown {
    const [column, cell = ""] = [this.header.columns.at(i), record.cells.at(i)];
    if (typeof column !== "object") {
      if (column === "ignored" || isBlank(cell)) return undefined;
      const advice = column
        ? `To leave it out, add --ignore-column ${i + 1}.`
        : `Put a cell that contains ${JSON.stringify(this.header.separator)} in quotes.`;
      throw new Error(`${show(cell)} stands in a column that has no name. ${advice}`);
    }
    if (column instanceof Link) return rowIdIn(cell, column);
    const { field } = column;
    if (isBlank(cell) && fillsItself(field)) return undefined;
    if (i >= record.cells.length && !field.optional) throw new Error("the row ends before this column.");
    const mayBeEmptyText =
      cell === "" && field.optional && !field.array && typeOf(field).fit("") === "" && field.type !== "json";
    if (mayBeEmptyText) return this.isEmptyText(record, i) ? "" : null;
    if (cell === "" && field.required && !field.optional && !record.quoted.includes(i))
      throw new Error("this field is required, and the cell is empty.");
    const text = this.amounts.get(i)?.plain(cell) ?? cell;
    const value = fromCell(field, text, this.options.decimalSign, this.times.get(i));
    const isNumber = typeof value === "number" && field.type !== "timestamp";
    if (isNumber && !this.knowsDecimalSign && /[.．]/.test(text)) this.notePoint(record, i, text);
    try {
      return column.accept(value);
    } catch {
      throw new Error(`expected ${expectation(field)}, but found ${value === "" ? "nothing" : show(value)}.`);
    }
  }

  /** Quotes tell an empty string from null, unless the file has them around every cell. */
  private isEmptyText({ cells, quoted }: CsvRecord, i: number): boolean {
    if (!quoted.includes(i)) return false;
    if (this.options.quotedEmpty) return this.options.quotedEmpty === "text";
    if (!this.header.isQuoted || cells.length === 1 || quoted.length < cells.length) return true;
    throw new Error(
      'every cell is in quotes, so "" may be null or an empty string. Add --quoted-empty null or --quoted-empty text.',
    );
  }

  private notePoint(record: CsvRecord, i: number, cell: string): void {
    if (!hasAmbiguousPoint(cell)) this.ambiguities.set(i, null);
    else if (!this.ambiguities.has(i))
      this.ambiguities.set(i, `${this.place(record, i)}: ${ambiguousNumber(cell)}`);
  }

  private place({ row }: CsvRecord, i = -1): string {
    const column = this.header.columns[i];
    const name = typeof column === "object" ? ` (${column.name})` : "";
    return `${this.file.name}, row ${row}${i < 0 ? "" : `, column ${i + 1}${name}`}`;
  }
}

function isBlank(cell: string): boolean {
  return cell.trim() === "";
}

/** Whether an empty cell stands for the field's default. Where it spells a value, such as null or "", it does not. */
function fillsItself(field: FieldDefinition): boolean {
  if (field.identity) return true;
  if (!field.default || field.optional || field.type === "json") return false;
  return field.array || field.default.kind === "uuid" || typeOf(field).fit("") === undefined;
}

function needsValue(column: Header["columns"][number]): boolean {
  if (typeof column === "string") return false;
  if (column instanceof Link) return true;
  const { type, optional, array, identity } = column.field;
  return type !== "string" && type !== "json" && !optional && !array && !identity;
}
