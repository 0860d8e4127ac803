import { RulewrightError } from "../../common/errors.js";
import type { TableSet } from "../../tables/table-set.js";
import type { Table } from "../../tables/table.js";
import type { FormulaSet } from "./formula-set.js";

/**
 * Compares every derived field with its formula. If any differs, it gives the work of a transaction that corrects
 * them. The comparing is the slow part, and is over by then, so that a shared database can repeat the work cheaply.
 */
export function findRecomputation(formulas: FormulaSet, { tables }: TableSet): (() => void) | undefined {
  const noteOutdated = formulas.findOutdated();
  if (!noteOutdated && !tables.some(hasDerivedDuplicates)) return undefined;
  return () => {
    noteOutdated?.();
    formulas.run();
    for (const table of tables.filter(hasDerivedDuplicates)) refuseDuplicates(table);
  };
}

function hasDerivedDuplicates({ constraints }: Table): boolean {
  return constraints.uniques.some(({ isDeferred, hasDuplicates }) => isDeferred && hasDuplicates);
}

/** A commit tests only the rows that it changes, and stored rows can share a key that is right for each of them. */
function refuseDuplicates(table: Table): void {
  try {
    for (const slot of table.slots()) table.constraints.checkDeferred(slot);
  } catch (cause) {
    const message = `With their formulas computed, the stored rows break an index. ${(cause as Error).message}`;
    throw new RulewrightError("migration_needed", message, { cause });
  }
}
