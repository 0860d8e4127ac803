// A read-only view for each table, so that plain SQL can read the rows.
import { createHash } from "node:crypto";
import { typeOf } from "../../field-types/index.js";
import type { FieldDefinition, SchemaDefinition } from "../../tables/definition.js";
import type { Plan } from "../migration/plan.js";
import { tableNumber } from "../snapshot/snapshot.js";
import { type Access, readAccess, restoreAccess } from "./grants.js";
import type { Session } from "./session.js";

/** PostgreSQL would cut a longer name short, and two could become one. */
const NAME_BYTES_LIMIT = 63;
/** In the text of a `json` field: NUL or half of a surrogate pair, neither of which `jsonb` can hold. */
const UNREADABLE_ESCAPE = String.raw`(?<!\\)((?:\\\\)*)\\u(?:0000|d[89a-f]..)`;

interface View {
  /** Qualified and quoted. */
  readonly name: string;
  readonly table: string;
  /** Each with its name in the schema and its SQL. */
  readonly columns: readonly (readonly [name: string, value: string])[];
}

/**
 * Brings the views from one schema to another. A view that stays the same or only gains columns at its end is
 * kept, with whatever depends on it. The others are made anew, and get the owner and grants that they had.
 */
export async function updateViews(
  session: Session,
  from: SchemaDefinition | undefined,
  to: SchemaDefinition,
  plan: Plan | undefined,
): Promise<void> {
  const oldViews = from ? viewsOf(from) : [];
  const created: { view: View; access: Access | undefined; columns: Map<string, string> }[] = [];
  const kept = new Set<View>();
  for (const view of viewsOf(to)) {
    const source = sourceOf(view.table, renamedTables(plan));
    const old = oldViews.find(({ table }) => table === source);
    const access = old && (await readAccess(session, old.name));
    if (access && isExtensionOf(view, old)) {
      kept.add(old);
      if (view.columns.length > old.columns.length) await session.query(definitionOf(view));
      continue;
    }
    const renames = renamedFields(plan, view.table);
    const columns = new Map<string, string>();
    for (const [name] of view.columns) {
      const oldName = sourceOf(name, renames);
      if (oldName !== undefined) columns.set(shortened(oldName), identifier(name));
    }
    created.push({ view, access, columns });
  }

  for (const old of oldViews) if (!kept.has(old)) await session.query(`drop view if exists ${old.name}`);
  for (const { view, access, columns } of created) {
    await session.query(definitionOf(view));
    await session.query(
      `create trigger refuse instead of insert or update or delete on ${view.name} for each row execute function rulewright_store.refuse()`,
    );
    if (access) await restoreAccess(session, view.name, access, columns);
  }
}

function viewsOf(schema: SchemaDefinition): View[] {
  return schema.tables.map((table) => {
    const columns = table.fields.map((field): [string, string] => [field.name, valueOf(field)]);
    for (const [position, { name, child }] of schema.relationships.entries()) {
      const parent = `(data #>> '{$parents,${position},0}')::bigint`;
      if (child.table === table.name) columns.push([child.link ?? `$${name}`, parent]);
    }
    columns.unshift([columns.some(([name]) => name === "rowId") ? "$rowId" : "rowId", "id"]);
    const isAmbiguous = schema.tables.some((other) => other !== table && other.typeName === table.typeName);
    return {
      name: `rulewright.${identifier(isAmbiguous ? table.name : table.typeName)}`,
      table: table.name,
      columns,
    };
  });
}

function definitionOf({ name, table, columns }: View): string {
  const list = columns.map(([column, value]) => `${value} as ${identifier(column)}`).join(", ");
  return `create or replace view ${name} as select ${list} from rulewright_store.records where kind = ${literal(table)}`;
}

function isExtensionOf(view: View, old: View): boolean {
  return definitionOf({ ...view, columns: view.columns.slice(0, old.columns.length) }) === definitionOf(old);
}

/** From each new name to the old one. */
type Renames = ReadonlyMap<string, string | undefined>;

function renamedTables(plan: Plan | undefined): Renames {
  return new Map(
    plan?.tables.map(({ source }, i) => [plan.to.tables[i].name, plan.from.tables[source]?.name]),
  );
}

function renamedFields(plan: Plan | undefined, table: string): Renames {
  const position = plan ? tableNumber(plan.to, table) : -1;
  if (!plan || position < 0) return new Map();
  const { source, fields } = plan.tables[position];
  const [before, after] = [plan.from.tables[source], plan.to.tables[position]];
  return new Map(fields.map((field, i) => [after.fields[i].name, before?.fields[field]?.name]));
}

/** What a table or column was called before. A new one that takes a name freed by a rename inherits nothing. */
function sourceOf(name: string, renames: Renames): string | undefined {
  return renames.get(name) ?? ([...renames.values()].includes(name) ? undefined : name);
}

function valueOf(field: FieldDefinition): string {
  const { sql, encoding } = typeOf(field);
  const readable = (text: string): string =>
    encoding === "json"
      ? `regexp_replace(${text}, ${literal(UNREADABLE_ESCAPE)}, ${literal("\\1\\\\ufffd")}, 'g')`
      : text;
  if (!field.array) return `(${readable(`data ->> ${literal(field.name)}`)})::${sql}`;
  const json = `data -> ${literal(field.name)}`;
  return `case when ${json} <> 'null' then array(select ${readable(`jsonb_array_elements_text(${json})`)})::${sql}[] end`;
}

function identifier(name: string): string {
  return `"${shortened(name).replaceAll('"', '""')}"`;
}

function shortened(name: string): string {
  if (Buffer.byteLength(name) <= NAME_BYTES_LIMIT) return name;
  return `${[...name].slice(0, 13).join("")}_${createHash("sha256").update(name).digest("hex").slice(0, 8)}`;
}

/** The definition of a view takes no parameters. */
function literal(text: string): string {
  return `E'${text.replace(/['\\]/g, "$&$&")}'`;
}
