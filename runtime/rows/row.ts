import { RulewrightError } from "../common/errors.js";

/** Where a generated accessor reads and writes one field or link. */
interface Cell<T> {
  get(slot: number): T;
  set(slot: number, value: unknown): void;
}

/**
 * The base of every generated row class. A row object is only a handle: its values live in its table's
 * columns. Its members are declared by the generated class, since a field may take a member's name.
 */
export class Row<Self = unknown, FieldName = unknown, TimestampName = unknown> {
  declare protected readonly $cells: { readonly [Name in keyof Self]: Cell<Self[Name]> };
  declare protected readonly $slot: number;
  /** Only in the types: which of the properties are fields. */
  declare protected readonly $fields: FieldName;
  /** Likewise: which are timestamps, which read as any number does, but take more. */
  declare protected readonly $timestamps: TimestampName;

  protected constructor(cells: never, slot: number) {
    if (cells === undefined) throw notConstructible(new.target.name);
    this.$cells = cells;
    this.$slot = slot;
  }
}

function notConstructible(name: string): RulewrightError {
  return new RulewrightError("invalid_argument", `Rows are not made with new. Call ${name}.insert({ ... }).`);
}
