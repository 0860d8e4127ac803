import type { Migration } from "../../api/database.js";
import type { SchemaDefinition, TableDefinition } from "../../tables/definition.js";
import type { KnownSchema } from "../snapshot/metadata.js";
import { followRenames, laterNames, memberName, type Rename, type Scope } from "./renames.js";

/** How a store's history lists the entries of `migrate`. */
export function entryIds({ rename = {}, drop = [], convert = {}, retire = [] }: Migration): string[] {
  const renames = Object.entries(rename).map(([from, to]) => renameId(from, to));
  return [...renames, ...drop.map(dropId), ...Object.keys(convert).map(convertId), ...retire.map(retireId)];
}

const renameId = (from: string, to: string): string => `rename ${from} ${to}`;
const dropId = (name: string): string => `drop ${name}`;
export const convertId = (name: string): string => `convert ${name}`;
export const retireId = (name: string): string => `retire ${name}`;

/** `t.field#2` names what `t.field` does, and is a new entry. */
export const withoutNumber = (name: string): string => name.replace(/#\d+$/, "");

/** An entry for `name` that is not used up. */
export function unusedEntry(
  name: string,
  idOf: (entry: string) => string,
  used: ReadonlySet<string>,
): string {
  let entry = name;
  for (let number = 2; used.has(idOf(entry)); number++) entry = `${name}#${number}`;
  return entry;
}

/** A line of a migration's plan. */
export interface Step {
  readonly text: string;
  /** What `migrate.drop` would have to name, if this step could lose data and is not named there. */
  readonly needsDrop?: string | undefined;
  /** Why an entry that names it does not count. */
  readonly note?: string | undefined;
}

/** How the names of tables, or of one table's fields or links, carry over. */
export interface Matching {
  /** For each new name, the position of the old one that it continues, or -1. */
  readonly sources: readonly number[];
  /** The ways in which `migrate` may refer to an old name. */
  spellings(name: string): string[];
}

/** The `migrate` option. It may stay in a program for good, so what it names need not exist any more. */
export class MigrationEntries {
  private readonly renames: Rename[];
  private readonly drops: readonly string[];
  private readonly used: ReadonlySet<string>;
  /** For each name of a schema that the store had before, what it is called now. */
  private readonly presentNames: ReadonlyMap<string, string> | undefined;

  /** @param known the new schema, if the store has had it before */
  constructor(
    private readonly from: SchemaDefinition,
    private readonly to: SchemaDefinition,
    { rename = {}, drop = [] }: Migration,
    usedEntries: readonly string[],
    known: KnownSchema | undefined,
  ) {
    this.used = new Set(usedEntries);
    this.drops = drop;
    this.renames = Object.entries(rename).map(([from, to]) => ({
      from: withoutNumber(from),
      to,
      isUsed: this.used.has(renameId(from, to)),
    }));
    // A new rename shows that the program is a new one, whose schema only happens to be like an earlier one.
    if (known && this.renames.every(({ isUsed }) => isUsed)) this.presentNames = new Map(known.renamed);
  }

  /** A step that loses the data of `name`. */
  loss(text: string, name: string, spellings: readonly string[]): Step {
    if (this.isDropped(spellings)) return { text };
    const [stale] = this.dropsOf(spellings);
    const note = stale && `An entry of migrate is used once, and "${stale}" belongs to an earlier change.`;
    return { text, needsDrop: this.unusedDrop(name), note };
  }

  isDropped(spellings: readonly string[]): boolean {
    return this.dropsOf(spellings).some((entry) => !this.used.has(dropId(entry)));
  }

  /** The entries of `drop` for a name, used up or not. */
  dropsOf(spellings: readonly string[]): string[] {
    return this.drops.filter((entry) => spellings.includes(withoutNumber(entry)));
  }

  /** An entry of `drop` for `name` that is not used up. */
  unusedDrop(name: string): string {
    return unusedEntry(name, dropId, this.used);
  }

  isRenamed(from: string, to: string): boolean {
    return this.renames.some((rename) => rename.from === from && rename.to === to);
  }

  matchTables(): Matching {
    const [olds, news] = [this.from.tables, this.to.tables];
    const fullName = (name: string, tables: readonly TableDefinition[]): string =>
      (tables.find((table) => table.name === name) ?? tables.find((table) => table.typeName === name))
        ?.name ?? name;
    const renames = this.renames.map(({ from, to, isUsed }) => ({
      from: fullName(from, [...olds, ...news]),
      to: fullName(to, [...news, ...olds]),
      isUsed,
    }));
    const spell = (name: string): string[] => [
      name,
      olds.find((table) => table.name === name)?.typeName ?? name,
    ];
    const names = { olds: olds.map(({ name }) => name), news: news.map(({ name }) => name) };
    return this.match({ ...names, renames, prefix: "" }, spell, (name) => this.presentNames!.get(name));
  }

  /** @param prefixes the ways in which `migrate` may refer to the table */
  matchMembers(
    table: TableDefinition,
    prefixes: readonly string[],
    olds: readonly string[],
    news: readonly string[],
  ): Matching {
    const member = (name: string): string | undefined => {
      const dot = name.lastIndexOf(".");
      return dot >= 0 && prefixes.includes(name.slice(0, dot)) ? name.slice(dot + 1) : undefined;
    };
    const renames = this.renames.flatMap((rename) => {
      const [from, to] = [member(rename.from), member(rename.to)];
      return from && to ? [{ ...rename, from, to }] : [];
    });
    return this.match(
      { olds, news, renames, prefix: `${table.typeName}.` },
      (name) => prefixes.map((prefix) => `${prefix}.${name}`),
      (name) => this.presentNames!.get(memberName(table.name, name))?.split("/")[1],
    );
  }

  private match(
    names: Omit<Scope, "isDropped">,
    spell: (name: string) => string[],
    presentName: (name: string) => string | undefined,
  ): Matching {
    const scope: Scope = { ...names, isDropped: (name) => this.isDropped(spell(name)) };
    const { olds, news } = scope;
    const spellings = (name: string): string[] =>
      [name, ...laterNames(scope, name).filter((later) => !olds.includes(later))].flatMap(spell);
    if (!this.presentNames) return { sources: followRenames(scope), spellings };
    const renamed = news.map(presentName);
    const sources = news.map((name, i) => {
      const present = renamed[i];
      if (present === undefined) return renamed.includes(name) ? -1 : olds.indexOf(name);
      return scope.isDropped(present) ? -1 : olds.indexOf(present);
    });
    return { sources, spellings };
  }
}
