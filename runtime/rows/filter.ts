import { RulewrightError } from "../common/errors.js";
import { show } from "../common/show.js";
import type { Slot } from "../tables/arrays.js";
import type { TableDefinition } from "../tables/definition.js";
import type { Table } from "../tables/table.js";
import { OPAQUE, type Term } from "./query.js";

export type Bind<T> = (table: Table) => (slot: Slot) => T;

export class Filter {
  constructor(
    readonly owner: TableDefinition,
    readonly bind: Bind<boolean>,
    readonly terms: readonly Term[] = OPAQUE,
  ) {}

  and(other: unknown): Filter {
    const right = filterOn(this.owner, other, "and");
    const both = combine(this.bind, right.bind, (a, b) => (slot) => a(slot) && b(slot));
    return new Filter(this.owner, both, this.terms.concat(right.terms));
  }

  or(other: unknown): Filter {
    const right = filterOn(this.owner, other, "or");
    return new Filter(
      this.owner,
      combine(this.bind, right.bind, (a, b) => (slot) => a(slot) || b(slot)),
    );
  }

  not(): Filter {
    return passing(this.owner, this.bind, (passes) => !passes);
  }
}

export function combine<T>(
  left: Bind<T>,
  right: Bind<T>,
  join: (a: (slot: Slot) => T, b: (slot: Slot) => T) => (slot: Slot) => boolean,
): Bind<boolean> {
  return (table) => join(left(table), right(table));
}

export function passing<T>(
  owner: TableDefinition,
  bind: Bind<T>,
  test: (value: T) => boolean,
  terms?: Term[],
): Filter {
  const bindTest: Bind<boolean> = (table) => {
    const read = bind(table);
    return (slot) => test(read(slot));
  };
  return new Filter(owner, bindTest, terms);
}

/** A filter of either kind as a test of a slot. */
export function testFor(table: Table, filter: unknown, operation: string): (slot: Slot) => unknown {
  if (typeof filter === "function") return (slot) => filter(table.rows[slot]);
  const test = filterOn(table.definition, filter, operation).bind(table);
  return (slot) => {
    table.tableSet.reads?.row(table, slot);
    return test(slot);
  };
}

export function termsOf(filter: unknown): readonly Term[] {
  return filter instanceof Filter ? filter.terms : OPAQUE;
}

function filterOn(owner: TableDefinition, given: unknown, operation: string): Filter {
  if (!(given instanceof Filter)) {
    const message = `${operation} takes a filter on ${owner.typeName}, such as expr.field.eq(value), not ${show(given)}.`;
    throw new RulewrightError("invalid_argument", message);
  }
  if (given.owner === owner) return given;
  const message = `${operation} takes a filter on ${owner.typeName}, but this one is on ${given.owner.typeName}.`;
  throw new RulewrightError("invalid_object_type", message);
}
