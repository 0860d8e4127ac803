// What `Table.expr` is made of. An expression belongs to a table's definition, not to a database, so it is
// bound to the columns only when a container uses it.

import { RulewrightError } from "../common/errors.js";
import { show } from "../common/show.js";
import { NONE, type Slot } from "../tables/arrays.js";
import type { Comparison, FieldDefinition, TableDefinition } from "../tables/definition.js";
import type { Link } from "../tables/relationship.js";
import { current } from "./derived.js";
import type { Table } from "../tables/table.js";
import { expectation, operandFor, typeOf } from "../field-types/index.js";
import { compare } from "../tables/values.js";
import { isRow, slotIn } from "./handle.js";
import { isMissing, isSortable, orderOf } from "../tables/value-order.js";
import { ROW_ID, type SortKey, type Term } from "./query.js";

type Bind<T> = (table: Table) => (slot: Slot) => T;

class Filter {
  constructor(
    readonly owner: TableDefinition,
    readonly bind: Bind<boolean>,
    readonly terms: readonly Term[] = [],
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

function combine<T>(
  left: Bind<T>,
  right: Bind<T>,
  join: (a: (slot: Slot) => T, b: (slot: Slot) => T) => (slot: Slot) => boolean,
): Bind<boolean> {
  return (table) => join(left(table), right(table));
}

function passing<T>(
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

/** A field, or the size of a to-many link, which has the link's name and so matches no index. */
class Operand {
  constructor(
    private readonly owner: TableDefinition,
    private readonly field: FieldDefinition,
    private readonly bind: Bind<unknown>,
  ) {}

  eq(value: unknown): Filter {
    return this.compared("=", value);
  }

  ne(value: unknown): Filter {
    return this.compared("!=", value);
  }

  lt(value: unknown): Filter {
    return this.compared("<", value);
  }

  le(value: unknown): Filter {
    return this.compared("<=", value);
  }

  gt(value: unknown): Filter {
    return this.compared(">", value);
  }

  ge(value: unknown): Filter {
    return this.compared(">=", value);
  }

  isNull(): Filter {
    return passing(this.owner, this.bind, (value) => value === null);
  }

  in(given: unknown): Filter {
    const { owner, field } = this;
    if (typeof given !== "object" || given === null || !(Symbol.iterator in given)) {
      throw new RulewrightError(
        "invalid_argument",
        `${this.label}.in takes a list of values, not ${show(given)}.`,
      );
    }
    if (!isSortable(field))
      throw new RulewrightError(
        "invalid_argument",
        `${this.label} has no in(). Join several eq() with or().`,
      );
    const values = new Set<unknown>();
    for (const item of given as Iterable<unknown>)
      if (!isMissing(item)) values.add(comparand(owner, field, item));
    const term = { field: field.name, comparison: "in", value: values } as const;
    return passing(owner, this.bind, (own) => values.has(own), [term]);
  }

  asc(): Ordering {
    return this.ordered(false);
  }

  desc(): Ordering {
    return this.ordered(true);
  }

  private get label(): string {
    return `${this.owner.typeName}.${this.field.name}`;
  }

  private ordered(isDescending: boolean): Ordering {
    if (isSortable(this.field)) return new Ordering(this.owner, this.field, this.bind, isDescending);
    throw new RulewrightError(
      "invalid_argument",
      `The values of ${this.label} have no order. Sort by another field.`,
    );
  }

  private compared(comparison: Comparison, given: unknown): Filter {
    const { owner, field } = this;
    if (given instanceof Operand && given.owner === owner && kindOf(given.field) === kindOf(field)) {
      return new Filter(
        owner,
        combine(this.bind, given.bind, (a, b) => (slot) => compare(comparison, a(slot), b(slot), field)),
      );
    }
    if (given === null) return passing(owner, this.bind, () => false);
    const value = comparand(owner, field, given);
    const term = { field: field.name, comparison, value };
    return passing(owner, this.bind, (own) => compare(comparison, own, value, field), [term]);
  }
}

/** What `asc` and `desc` give. */
class Ordering {
  constructor(
    readonly owner: TableDefinition,
    readonly field: FieldDefinition,
    readonly bind: Bind<unknown>,
    readonly isDescending: boolean,
  ) {}
}

/** An argument of `orderBy`, bound to a table's columns. */
export function sortKeyFor(table: Table, given: unknown): SortKey {
  const ordering = given instanceof Operand ? given.asc() : given;
  if (!(ordering instanceof Ordering)) {
    const message = `orderBy takes keys of ${table.name}, such as expr.field or expr.field.desc(), not ${show(given)}.`;
    throw new RulewrightError("invalid_argument", message);
  }
  const { owner, field, bind, isDescending } = ordering;
  if (owner === table.definition) return { field, read: bind(table), order: orderOf(field), isDescending };
  const message = `orderBy takes keys of ${table.name}, but ${field.name} is one of ${owner.typeName}.`;
  throw new RulewrightError("invalid_object_type", message);
}

export function rowIdExpression(owner: TableDefinition): object {
  return new Operand(owner, ROW_ID, (table) => (slot) => {
    const id = table.idAt(slot);
    table.tableSet.reads?.rowId(id);
    return id;
  });
}

function kindOf(field: FieldDefinition): string {
  return field.array ? "array" : typeOf(field).kind;
}

/** A value to compare a field with or look it up by. Throws if it is of another type altogether. */
export function comparand(owner: TableDefinition, field: FieldDefinition, given: unknown): unknown {
  const operand = operandFor(field, given);
  if (operand !== undefined) return operand;
  throw new RulewrightError(
    "invalid_value",
    `${owner.typeName}.${field.name} (${field.type}) cannot be compared with ${show(given)}. Pass a value of the field's type: ${expectation(field)}.`,
  );
}

export function fieldExpression(owner: TableDefinition, field: FieldDefinition): object {
  return new Operand(owner, field, (table) => {
    const column = table.column(field.name);
    return field.derived ? (slot) => current(column, slot) : (slot) => column.get(slot);
  });
}

export function linkExpression(owner: TableDefinition, name: string, many: boolean): object {
  const linkIn = (table: Table): Link => table.links.find((link) => link.name === name)!;
  const some = (wanted: unknown, operation: string): Filter =>
    new Filter(owner, (table) => someLinked(linkIn(table), wanted, `${table.name}.${name}.${operation}`));
  const empty = (): Filter => some(() => true, "empty").not();
  if (!many) {
    const ne = (row: unknown): Filter => empty().or(some(row, "ne")).not();
    return { eq: (row: unknown) => some(row, "eq"), ne, isNull: empty };
  }
  const size: Bind<number> = (table) => {
    const { relationship } = linkIn(table);
    return (slot) => {
      table.tableSet.reads?.children(relationship, slot);
      return relationship.children.sizes[slot];
    };
  };
  return {
    contains: (wanted: unknown) => some(wanted, "contains"),
    count: () => new Operand(owner, { name, type: "double" }, size),
    empty,
  };
}

/** Tests whether any row behind `link` is `wanted`, or passes it if it is a filter. */
function someLinked(link: Link, wanted: unknown, operation: string): (slot: Slot) => boolean {
  const { target, relationship } = link;
  if (isRow(wanted)) {
    const other = (): Slot => (wanted.$cells.$live ? slotIn(target, wanted, operation) : -1);
    return (slot) => (link.isParent ? relationship.parents[other()] === slot : link.first(slot) === other());
  }
  const test = testFor(target, wanted, operation);
  return (slot) => {
    for (
      let other = link.first(slot);
      other !== NONE;
      other = link.many ? relationship.children.next[other] : NONE
    ) {
      if (test(other)) return true;
    }
    return false;
  };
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
  return filter instanceof Filter ? filter.terms : [];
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
