import type { Migration } from "../../api/database.js";
import type { TableDefinition } from "../../tables/definition.js";

/** The `migrate` option. It may stay in a program for good, so what it names need not exist any more. */
export class MigrationEntries {
  private readonly renames: Map<string, string>;
  private readonly drops: Set<string>;

  constructor({ rename = {}, drop = [] }: Migration) {
    this.renames = new Map(Object.entries(rename));
    this.drops = new Set(drop);
  }

  renamed(spellings: readonly string[]): string | undefined {
    return spellings.map((name) => this.renames.get(name)).find((name) => name !== undefined);
  }

  dropped(spellings: readonly string[]): boolean {
    return spellings.some((name) => this.drops.has(name));
  }

  /**
   * For each new part, the position of the old part that it continues, or -1.
   * A rename onto a name that the store has already was made in an earlier run, unless the source is to go.
   */
  match<T>(olds: readonly T[], news: readonly T[], naming: Naming<T>): number[] {
    const sources = news.map((part) => olds.findIndex((old) => naming.key(old) === naming.key(part)));
    const kept = new Set(sources);
    olds.forEach((old, from) => {
      const name = this.renamed(naming.spellings(old));
      const to = name === undefined ? -1 : news.findIndex((part) => naming.spellings(part).includes(name));
      if (to < 0 || (kept.has(from) && kept.has(sources[to]) && sources[to] >= 0)) return;
      if (sources.includes(from)) sources[sources.indexOf(from)] = -1;
      sources[to] = from;
    });
    return sources;
  }
}

export interface Naming<T> {
  key(part: T): string;
  /** The ways in which `migrate` may name it. */
  spellings(part: T): string[];
}

export const TABLE_NAMING: Naming<TableDefinition> = {
  key: ({ name }) => name,
  spellings: ({ name, typeName }) => [name, typeName],
};

/** A field or link goes by its table's old name or its new one. */
export function memberSpellings(tables: readonly (TableDefinition | undefined)[], member: string): string[] {
  return tables.flatMap((table) => (table ? [`${table.name}.${member}`, `${table.typeName}.${member}`] : []));
}
