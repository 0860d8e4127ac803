import type { Field, Link, Schema, Table } from "../../schema/schema.js";
import { append } from "../../../runtime/util/lists.js";
import type { Member } from "./result.js";
import { Routes } from "./routes.js";

/** The names of the imported schemas. */
export class Vocabulary {
  readonly tables: readonly Table[];
  readonly routes = new Routes();
  private readonly tablesByName = new Map<string, Table[]>();
  private readonly fields = new Map<string, Member[]>();
  private readonly links = new Map<string, Member[]>();
  private readonly members = new Map<Table, Map<string, Field | Link>>();
  private readonly schemas = new Map<Table, Schema>();
  /** The fields that an index can look up, and whether each value has one row at most. */
  private readonly keys = new Map<Field, { isUnique: boolean }>();

  constructor(schemas: readonly Schema[]) {
    this.tables = schemas.flatMap(({ tables }) => tables);
    for (const schema of schemas) {
      for (const table of schema.tables) this.add(schema, table);
      for (const { fields, keys, kind, unique, condition } of schema.indexes) {
        if (keys && (keys[0].kind !== "field" || kind === "hash")) continue;
        if (condition || (fields.length > 1 && kind === "hash") || this.keys.get(fields[0])?.isUnique)
          continue;
        this.keys.set(fields[0], { isUnique: unique && (keys ?? fields).length === 1 });
      }
    }
  }

  isTable(name: string): boolean {
    return this.tablesByName.has(name);
  }

  isStep(name: string): boolean {
    return this.tablesByName.has(name) || this.links.has(name);
  }

  isField(name: string): boolean {
    return this.fields.has(name);
  }

  isToOneLink(name: string): boolean {
    return this.links.get(name)?.some(({ member }) => !(member as Link).many) ?? false;
  }

  /** The tables of this name. Of several, those in the same schema and database as `near`, if any are. */
  tablesCalled(name: string, near?: Table): readonly Table[] {
    const all = this.tablesByName.get(name) ?? [];
    if (all.length < 2 || !near) return all;
    const inSchema = all.filter((table) => this.schemaOf(table) === this.schemaOf(near));
    const inDatabase = inSchema.filter(({ database }) => database === near.database);
    return [inDatabase, inSchema, all].find(({ length }) => length > 0)!;
  }

  /** What a bare name can be: the fields of this name, or else the links. */
  owners(name: string, among: ReadonlySet<Table> | undefined): readonly Member[] {
    for (const members of [this.fields, this.links]) {
      const all = members.get(name) ?? [];
      const found = among ? all.filter(({ table }) => among.has(table)) : all;
      if (found.length > 0) return found;
    }
    return [];
  }

  member(table: Table, name: string): Field | Link | undefined {
    return this.members.get(table)!.get(name);
  }

  /** A table's fields, and the links that have a property. */
  membersOf(table: Table): (Field | Link)[] {
    return [...this.members.get(table)!.values()];
  }

  schemaOf(table: Table): Schema {
    return this.schemas.get(table)!;
  }

  keyOn(field: Field): { isUnique: boolean } | undefined {
    return this.keys.get(field);
  }

  /** Names to suggest for a misspelt one. */
  names(...kinds: ("tables" | "fields" | "links")[]): string[] {
    const maps = { tables: this.tablesByName, fields: this.fields, links: this.links };
    return kinds.flatMap((kind) => [...maps[kind].keys()]);
  }

  private add(schema: Schema, table: Table): void {
    const links = table.links.filter(({ hidden }) => !hidden);
    this.schemas.set(table, schema);
    this.members.set(table, new Map([...table.fields, ...links].map((member) => [member.name, member])));
    append(this.tablesByName, table.name, table);
    for (const member of table.fields) append(this.fields, member.name, { table, member });
    for (const member of links) append(this.links, member.name, { table, member });
  }
}
