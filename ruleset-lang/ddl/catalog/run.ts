import type { DatabaseStatement, DropStatement, Name, Statement, TableStatement } from "../syntax/tree.js";
import { Batch } from "./batch.js";
import { type Catalog, type Entry, keyOf } from "./catalog.js";
import { dropByName } from "./drop.js";
import { Lookup } from "./lookup.js";
import { addTable } from "./tables.js";

/** Runs a script on the catalog. A statement with a mistake is reported, and as much of it kept as is sound. */
export function runStatements(catalog: Catalog, statements: readonly Statement[]): void {
  const runner = new Runner(catalog, new Lookup(catalog, statements));
  for (const statement of statements) runner.run(statement);
  runner.endBatch();
}

class Runner {
  private readonly catalog: Catalog;
  private readonly lookup: Lookup;
  private batch: Batch;

  constructor(catalog: Catalog, lookup: Lookup) {
    this.catalog = catalog;
    this.lookup = lookup;
    this.batch = new Batch(catalog, lookup);
  }

  run(statement: Statement): void {
    switch (statement.kind) {
      case "semicolon":
        return this.endBatch();
      case "use":
        if (this.lookup.database(statement.name)) this.catalog.database = statement.name.text;
        return;
      case "database":
        return this.database(statement);
      case "table":
        return this.table(statement);
      case "drop":
        return this.drop(statement);
      default:
        return this.batch.addStatement(statement);
    }
  }

  endBatch(): void {
    this.batch.finish();
    this.batch = new Batch(this.catalog, this.lookup);
  }

  private database(statement: DatabaseStatement): void {
    const { name } = statement;
    const { databases } = this.catalog;
    const first = databases.get(name.text);
    if (first && this.catalog.mayReplace("database", statement, first)) this.dropDatabase(name);
    if (!databases.has(name.text)) databases.set(name.text, name.span);
    this.catalog.database = name.text;
  }

  private table(statement: TableStatement): void {
    const { qualifier, name } = statement;
    // The table is kept even so, or everything that names it would be an error too.
    if (qualifier && !this.lookup.database(qualifier))
      this.catalog.databases.set(qualifier.text, qualifier.span);
    const database = qualifier?.text ?? this.catalog.database;

    const first = this.catalog.tables.get(keyOf(database, name.text));
    if (first && !this.catalog.mayReplace("table", statement, first.table.span)) {
      return this.catalog.refer(name, first.table);
    }
    if (first) this.dropTables([first], name);
    this.batch.addLinks(addTable(this.catalog, database, statement));
  }

  private drop(statement: DropStatement): void {
    const { what, name, ifExists } = statement;
    const { database, databases } = this.catalog;
    if (what === "database") {
      if (ifExists ? databases.has(name.text) : this.lookup.database(name)) this.dropDatabase(name);
    } else if (what === "table") {
      const entry = ifExists ? this.lookup.find(statement, database) : this.lookup.table(statement, database);
      if (entry) this.dropTables([entry], name);
    } else {
      this.batch.catchUp();
      dropByName(this.catalog, statement);
    }
  }

  private dropDatabase(name: Name): void {
    const entries = [...this.catalog.tables.values()].filter(({ table }) => table.database === name.text);
    this.dropTables(entries, name);
    this.catalog.databases.delete(name.text);
    if (this.catalog.database === name.text) this.catalog.database = "";
  }

  private dropTables(entries: readonly Entry[], cause: Name): void {
    this.batch.catchUp();
    for (const entry of entries) {
      this.catalog.dropTable(entry);
      this.batch.noteDropped(entry, cause.span.start);
    }
  }
}
