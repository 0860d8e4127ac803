import { NONE, type Slot } from "../../tables/arrays.js";
import type { Link } from "../../tables/relationship.js";
import type { TableSet } from "../../tables/table-set.js";
import { ALL, type Table } from "../../tables/table.js";

/** Stands in the place of a row where a value belongs to the whole database, as `sum(/line.amount)` does. */
export const WHOLE_DATABASE: Slot = 1;

/** One way from a row to others: over a link, to all rows of a table, or with neither to the whole database. */
export class Step {
  constructor(
    readonly target: Table | undefined,
    readonly link?: Link,
  ) {}

  /**
   * Reads a step as compiled code spells it: `link`, `/table`, or `~table.link` for the way back over a one-way
   * link of that table.
   */
  static parse(tableSet: TableSet, from: Table | undefined, text: string): Step {
    if (text.startsWith("/")) return new Step(tableSet.table(text.slice(1)));
    const link = from!.links.find(
      ({ name, target, inverse }) => text === (name ?? `~${target.definition.name}.${inverse.name}`),
    )!;
    return new Step(link.target, link);
  }

  /** The way back to the rows of `from`. */
  reverse(from: Table | undefined): Step {
    return new Step(from, this.link?.inverse);
  }

  /** The first row that it leads to, or `NONE`. A shared database hears that this was read. */
  first(slot: Slot): Slot {
    const { link, target } = this;
    if (link !== undefined)
      return link.isParent === true ? link.first(slot) : link.relationship.parentOf(slot);
    if (target === undefined) return WHOLE_DATABASE;
    target.tableSet.reads?.scan(target);
    return target.order.firsts[ALL];
  }

  /** The row after `reached`, or `NONE`. */
  next(reached: Slot): Slot {
    const { link, target } = this;
    if (link === undefined) return target === undefined ? NONE : target.order.next[reached];
    return link.isParent === true ? link.relationship.children.next[reached] : NONE;
  }
}
