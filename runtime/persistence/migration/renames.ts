// Working out which old name each new name continues.

import { RulewrightError } from "../../common/errors.js";
import type { SchemaDefinition } from "../../tables/definition.js";

/** Old names and their new ones. A table goes by its full name, and a field or link by `memberName`. */
export type Renames = ReadonlyMap<string, string>;

export function memberName(table: string, member: string): string {
  return `${table}/${member}`;
}

export function linksOf({ relationships }: SchemaDefinition, table: string): string[] {
  const ends = relationships.flatMap(({ parent, child }) => [parent, child]);
  return ends.flatMap((end) => (end.table === table && end.link ? [end.link] : []));
}

/** Every table, field and link. */
export function namesIn(schema: SchemaDefinition): Set<string> {
  return new Set(
    schema.tables.flatMap(({ name, fields }) => {
      const members = [...fields.map((field) => field.name), ...linksOf(schema, name)];
      return [name, ...members.map((member) => memberName(name, member))];
    }),
  );
}

/** An entry of `migrate.rename`, among the tables or within one table. */
export interface Rename {
  readonly from: string;
  readonly to: string;
  readonly isUsed: boolean;
}

/** The names of the tables, or of one table's fields or links, before and after a migration. */
export interface Scope {
  readonly olds: readonly string[];
  readonly news: readonly string[];
  /** In the order in which they were written. */
  readonly renames: readonly Rename[];
  /** What goes before a name in `migrate`. */
  readonly prefix: string;
  isDropped(name: string): boolean;
}

/** For each new name, the position of the old name that it continues, or -1. */
export function followRenames(scope: Scope): number[] {
  const { olds, news } = scope;
  const targets = new Map(
    olds.map((name) => [name, laterNames(scope, name).findLast((to) => news.includes(to))]),
  );
  const isMoved = (name: string, waiting: readonly string[] = []): boolean => {
    const target = targets.get(name);
    if (target === undefined || target === name) return false;
    if (waiting.includes(name)) throw swapRefused(scope.prefix, name, target);
    // If both names are there before and after, the rename was made before the store had a history.
    const staysToo = olds.includes(target) && news.includes(name) && !scope.isDropped(target);
    return !staysToo || isMoved(target, [...waiting, name]);
  };
  const moved = olds.filter((name) => isMoved(name));
  return news.map((name) => {
    const source = moved.findLast((old) => targets.get(old) === name);
    return source === undefined && moved.includes(name) ? -1 : olds.indexOf(source ?? name);
  });
}

/**
 * The names that `name` takes, one entry after another. A store that has missed some versions of the program
 * goes through names that it never had.
 */
export function laterNames({ olds, news, renames, isDropped }: Scope, name: string): string[] {
  const names: string[] = [];
  const taken: Rename[] = [];
  for (let at = name; ;) {
    const previous = taken.length === 0 ? -1 : renames.indexOf(taken.at(-1)!);
    const applies = (rename: Rename, position: number): boolean => {
      if (rename.from !== at || taken.includes(rename)) return false;
      if (!rename.isUsed) return !news.includes(at) || position > previous;
      // After a rollback, a used entry may still do what cannot be meant in another way.
      return !news.includes(at) && !olds.includes(rename.to) && !isDropped(at);
    };
    const candidates = renames.filter(applies);
    const next = candidates.find(({ isUsed }) => !isUsed) ?? candidates[0];
    if (!next) return names;
    taken.push(next);
    names.push((at = next.to));
    // An entry that starts from a stored name is about what is stored under it.
    if (olds.includes(at)) return names;
  }
}

function swapRefused(prefix: string, a: string, b: string): RulewrightError {
  const [first, second, spare] = [a, b, `${a}_old`].map((name) => JSON.stringify(prefix + name));
  return new RulewrightError(
    "migration_needed",
    `migrate.rename swaps ${prefix}${a} and ${prefix}${b}, and nothing was changed. A schema looks the same after a swap, so it takes two versions of the program. In the first, call ${a} ${a}_old and open with rename: { ${first}: ${spare} }. In the second, give the other names their places, and rename ${spare} to ${second}.`,
  );
}
