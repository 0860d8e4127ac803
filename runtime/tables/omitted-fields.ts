import { RulewrightError } from "../common/errors.js";
import { defaultsFor, expectation } from "../field-types/index.js";
import type { Slot } from "./arrays.js";
import type { Column } from "./column.js";
import type { Table } from "./table.js";

/** What an insert does about the fields that it leaves out, where that is more than to leave them blank. */
export class OmittedFields {
  private readonly required: readonly Column[];
  private readonly defaults: readonly { readonly column: Column; next(): unknown }[];
  /** The clock is read once for a row, so that all its fields with `now()` agree. */
  private time: number | undefined = undefined;

  private constructor({ columns, tableSet }: Table) {
    const now = (): number => (this.time ??= tableSet.now());
    this.required = columns.filter(({ field }) => field.required);
    this.defaults = columns
      .filter(({ field }) => field.default)
      .map((column) => ({ column, next: defaultsFor(column.field, now) }));
  }

  /** `undefined` if the table has no such fields. */
  static of(table: Table): OmittedFields | undefined {
    return table.columns.some(({ field }) => field.required || field.default) ? new this(table) : undefined;
  }

  /** Fills in the defaults of an allocated slot. Throws if `values` lacks a required field. */
  fill(slot: Slot, values: Readonly<Record<string, unknown>>): void {
    const lacks = ({ name }: Column): boolean => values[name] === undefined || !Object.hasOwn(values, name);
    if (this.required.some(lacks)) throw missing(this.required.filter(lacks));
    this.time = undefined;
    for (const { column, next } of this.defaults) {
      if (lacks(column)) column.put(slot, column.accept(next()));
    }
  }
}

function missing(columns: readonly Column[]): RulewrightError {
  const sentences = columns.map(
    ({ table, name, field }) =>
      `${table.name}.${name} is required, so insert has to give it ${expectation(field)}.`,
  );
  return new RulewrightError("invalid_value", sentences.join(" "));
}
