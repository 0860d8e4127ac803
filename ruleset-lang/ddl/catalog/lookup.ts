import { pastSemicolon, unknownObject, unknownTable } from "../../diagnostics/schema/names.js";
import { didYouMean, replaceWith } from "../../diagnostics/schema/wording.js";
import type { Span } from "../../text/source.js";
import type { Name, Qualified, Statement } from "../syntax/tree.js";
import { type Catalog, type Entry, keyOf } from "./catalog.js";

/** Finds the tables and databases that a script names, and explains it when it cannot. */
export class Lookup {
  private readonly catalog: Catalog;
  private readonly semicolons: Span[] = [];
  private readonly lastDeclared = new Map<string, Span>();

  constructor(catalog: Catalog, statements: readonly Statement[]) {
    this.catalog = catalog;
    for (const statement of statements) {
      if (statement.kind === "semicolon") this.semicolons.push(statement.span);
      if (statement.kind === "table") this.lastDeclared.set(statement.name.text, statement.name.span);
    }
  }

  /** `database` is the one that was in use where the name stands. */
  find({ qualifier, name }: Qualified, database: string): Entry | undefined {
    const { tables } = this.catalog;
    return qualifier ? tables.get(keyOf(qualifier.text, name.text)) : this.catalog.find(database, name.text);
  }

  /** As `find`, but it notes the reference, or reports that there is no such table. */
  table(qualified: Qualified, database: string): Entry | undefined {
    const entry = this.find(qualified, database);
    if (entry) this.catalog.refer(qualified.name, entry.table);
    else if (!qualified.qualifier || this.database(qualified.qualifier)) this.explain(qualified, database);
    return entry;
  }

  /** Whether the database exists. If not, that is reported. */
  database(name: Name): boolean {
    const { databases } = this.catalog;
    const exists = databases.has(name.text);
    if (!exists) this.catalog.report(unknownObject(name.span, "database", name, [...databases.keys()]));
    return exists;
  }

  private explain({ qualifier, name }: Qualified, database: string): void {
    const { text, span } = name;
    const tables = [...this.catalog.tables.values()].map(({ table }) => table);
    const elsewhere = tables.find((table) => table.name === text && table.database !== "");
    if (elsewhere) {
      const full = keyOf(elsewhere.database, text);
      const hint = `It is in the database '${elsewhere.database}'. Write '${full}'.`;
      const fixes = replaceWith({ ...span, start: (qualifier ?? name).span.start }, full);
      const shown = keyOf(qualifier?.text ?? database, text).replace(/^\./, "");
      return this.catalog.report(unknownTable(span, shown, { hint, fixes }));
    }

    const later = this.lastDeclared.get(text);
    const between = later
      ? this.semicolons.filter(({ start }) => span.start < start && start < later.start)
      : [];
    if (later && between.length > 0) return this.catalog.report(pastSemicolon(span, text, later, between));

    const inReach = tables.filter((table) => ["", qualifier?.text ?? database].includes(table.database));
    const names = inReach.map((table) => table.name);
    this.catalog.report(unknownTable(span, text, didYouMean(name, names)));
  }
}
