import type { Migration } from "../../api/database.js";
import { convertId, unusedEntry, withoutNumber } from "./entries.js";

/** An entry of `migrate.convert`. */
export interface Conversion {
  readonly entry: string;
  convert(old: unknown, row: object): unknown;
}

/**
 * The entries of `migrate.convert`. One that is used up stays good for the very change that it made, so that a store
 * can be upgraded again after a rollback.
 */
export class Conversions {
  /** What the store's history is to remember of this migration. */
  readonly uses: string[] = [];
  private readonly all: Conversion[];
  private readonly used: ReadonlySet<string>;

  constructor({ convert = {} }: Migration, usedEntries: readonly string[]) {
    this.used = new Set(usedEntries);
    this.all = Object.entries(convert).map(([entry, convert]) => ({ entry, convert }));
  }

  /** The entries to apply to a field, one after another. A store that has missed versions may need several. */
  take(spellings: readonly string[], change: string): Conversion[] {
    const use = ({ entry }: Conversion): string => `${convertId(entry)} ${change}`;
    const taken = this.naming(spellings).filter(
      (each) => !this.used.has(convertId(each.entry)) || this.used.has(use(each)),
    );
    this.uses.push(...taken.map(use));
    return taken;
  }

  /** How to keep the values of a field for which `take` has nothing. */
  advice(name: string, spellings: readonly string[]): string {
    const entry = unusedEntry(name, convertId, this.used);
    const [stale] = this.naming(spellings);
    const note = stale
      ? `An entry of migrate is used once, and "${stale.entry}" belongs to an earlier change. `
      : "";
    return `${note}To convert the values, open with migrate: { convert: { "${entry}": (old, row) => value } }.`;
  }

  private naming(spellings: readonly string[]): Conversion[] {
    return this.all.filter(({ entry }) => spellings.includes(withoutNumber(entry)));
  }
}
