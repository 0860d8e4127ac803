// How compiled rules read and write the elements of an array, and range over those of an array or a container.

import { RulewrightError } from "../common/errors.js";
import { show } from "../common/show.js";
import type { ArrayColumn } from "../tables/array-column.js";
import { type Handle, tableOf } from "./handle.js";
import type { AnyRow } from "./types.js";

type ElementOf<T> = T extends readonly (infer Item)[] ? Item : never;

/** A view of an array field in which assigning an element writes the field. One past the end appends. */
export function elements<R extends AnyRow, Name extends keyof R & string>(
  row: R,
  name: Name,
): ElementOf<R[Name]>[] {
  const peek = (): readonly unknown[] => {
    lend(row, name);
    return (row[name] as readonly unknown[] | null) ?? [];
  };
  return new Proxy([], {
    get: (_, key) => Reflect.get(peek(), key) as unknown,
    set(_, key, value: unknown) {
      const items = peek();
      const position = typeof key === "string" ? Number(key) : NaN;
      if (!Number.isInteger(position) || position < 0 || position > items.length) {
        throw new RulewrightError(
          "invalid_value",
          `${tableOf(row).name}.${name} has ${items.length} elements, so element ${String(key)} cannot be set to ${show(value)}. Assign a longer array instead.`,
        );
      }
      if (columnOf(row, name)?.setElement((row as unknown as Handle).$slot, position, value)) return true;
      row[name] = Object.assign([...items], { [position]: value }) as R[Name];
      return true;
    },
  });
}

/** Goes right before a read of the array field that keeps nothing of it but an element or its length. */
export function lend(row: AnyRow, name: string): void {
  columnOf(row, name)?.lend();
}

/** A removed row has none. */
function columnOf(row: AnyRow, name: string): ArrayColumn | undefined {
  const { $live, $table } = (row as unknown as Handle).$cells;
  return $live ? ($table.column(name) as ArrayColumn) : undefined;
}

type ElementOrSelf<T> = T extends string ? T : T extends Iterable<infer Element> ? Element : T;

/** What an aggregate ranges over when it is given an array or a container. `null` has no elements. */
export function elementsOf<T>(value: T): Iterable<ElementOrSelf<NonNullable<T>>> {
  return value === null || value === undefined ? [] : elementsOrValue(value);
}

/** The elements of an array or a container. Any other value, a string too, stands for itself. */
export function elementsOrValue<T>(value: T): Iterable<ElementOrSelf<T>> {
  const isIterable = typeof value === "object" && value !== null && Symbol.iterator in value;
  return (isIterable ? value : [value]) as Iterable<ElementOrSelf<T>>;
}
