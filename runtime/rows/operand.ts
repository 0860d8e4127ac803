import { RulewrightError } from "../common/errors.js";
import { show } from "../common/show.js";
import { expectation, operandFor, typeOf, typeText } from "../field-types/index.js";
import type { Comparison, FieldDefinition, TableDefinition } from "../tables/definition.js";
import type { Table } from "../tables/table.js";
import { isMissing, isSortable, orderOf } from "../tables/value-order.js";
import { compare } from "../tables/values.js";
import { isMatch, parseSearch } from "../tables/words.js";
import { KEY_FUNCTIONS } from "../util/index-keys.js";
import { type Bind, combine, Filter, passing } from "./filter.js";
import { textIndexOn } from "./planner.js";
import type { SortKey } from "./query.js";

/** A field, or the size of a to-many link, which has the link's name and so matches no index. */
export class Operand {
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

  matches(words: unknown): Filter {
    const { owner, field, bind } = this.asString("matches");
    if (typeof words !== "string")
      throw new RulewrightError(
        "invalid_value",
        `${this.label}.matches takes a string of words, not ${show(words)}.`,
      );
    const search = parseSearch(words);
    const bindTest: Bind<boolean> = (table) => {
      const [read, index] = [bind(table), textIndexOn(table, field.name)];
      return (slot) => {
        // Reading comes first, since it may bring a derived field, and so the index, up to date.
        const text = read(slot) as string | null;
        return text !== null && (index?.words?.recall(search, slot) ?? isMatch(search, text));
      };
    };
    return new Filter(owner, bindTest, [{ field: field.name, comparison: "matches", value: search }]);
  }

  lower(): Operand {
    return this.converted("lower");
  }

  upper(): Operand {
    return this.converted("upper");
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

  private asString(method: string): this {
    if (this.field.type === "string" && !this.field.array) return this;
    throw new RulewrightError(
      "invalid_argument",
      `${method}() is for a string, but ${this.label} is of type ${typeText(this.field)}.`,
    );
  }

  /** It is named as the same key of an index is, which is how the planners find that. */
  private converted(name: keyof typeof KEY_FUNCTIONS): Operand {
    const { owner, field, bind } = this.asString(name);
    const convert = KEY_FUNCTIONS[name];
    return new Operand(owner, { name: `${name}(${field.name})`, type: "string" }, (table) => {
      const read = bind(table);
      return (slot) => convert(read(slot));
    });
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
