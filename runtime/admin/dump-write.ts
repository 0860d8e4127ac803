// A whole database as JSON Lines. docs/db.md describes the format.
import type { Progress } from "../persistence/snapshot/snapshot-store.js";
import { childEnds, type Snapshot } from "../persistence/snapshot/snapshot.js";
import { fieldToJson, firingToJson, toJson } from "../persistence/snapshot/json.js";
import { formatOf, type Metadata, metadataOf } from "../persistence/snapshot/metadata.js";
import type { SchemaDefinition } from "../tables/definition.js";

export interface HeaderLine extends Metadata, Pick<Snapshot, "schema" | "nextId" | "nextStamp"> {
  readonly rulewright: number;
  /** By table and field: the last number of each identity. */
  readonly identities: Record<string, Record<string, string>>;
}

export interface RowLine {
  readonly table: string;
  readonly rowId: number;
  readonly fields: Record<string, unknown>;
  /** By `linkKey`. `order` sorts the children of one parent. */
  readonly links?: Record<string, { readonly to: number; readonly order: number }>;
  /** What rules remember of the row, such as the last time that `on_time` fired for, by `ruleStateKey`. */
  readonly fired?: Record<string, unknown>;
}

/** What a child calls its link to the parent. Without a property for it, that is `table.link` of the parent. */
export function linkKey({ parent, child }: SchemaDefinition["relationships"][0]): string {
  return child.link ?? `${parent.table}.${parent.link}`;
}

export function* writeDump(snapshot: Snapshot, onProgress: Progress): Generator<string> {
  const { schema, nextId, nextStamp, tables, firings } = snapshot;
  const identities = Object.fromEntries(
    tables.map(({ identities }, i) => [
      schema.tables[i].name,
      Object.fromEntries([...identities].map(([field, last]) => [field, String(last)])),
    ]),
  );
  yield line({
    rulewright: formatOf(snapshot),
    schema,
    ...metadataOf(snapshot),
    nextId,
    nextStamp,
    identities,
  } satisfies HeaderLine);
  const total = tables.reduce((sum, { ids }) => sum + ids.length, 0);
  let done = 0;
  for (const table of tables.keys()) {
    for (const row of rowsOf(snapshot, table)) {
      yield line(row);
      onProgress(++done, total);
    }
  }
  for (const firing of firings) yield line({ firing: firingToJson(firing) });
  yield line({ end: true });
}

function* rowsOf({ schema, tables, links }: Snapshot, table: number): Generator<RowLine> {
  const { name, fields } = schema.tables[table];
  const { ids, fields: columns, ruleStates } = tables[table];
  const ends = childEnds(schema, name).map((i) => ({ key: linkKey(schema.relationships[i]), ...links[i] }));
  for (const [at, rowId] of ids.entries()) {
    const linked = ends
      .filter(({ parents }) => parents[at])
      .map((end) => [end.key, { to: end.parents[at], order: end.stamps[at] }]);
    const fired = [...ruleStates]
      .filter(([, times]) => times[at])
      .map(([key, times]) => [key, toJson(times[at])]);
    yield {
      table: name,
      rowId,
      fields: Object.fromEntries(fields.map((field, i) => [field.name, fieldToJson(field, columns[i][at])])),
      ...(linked.length > 0 && { links: Object.fromEntries(linked) }),
      ...(fired.length > 0 && { fired: Object.fromEntries(fired) }),
    };
  }
}

function line(value: object): string {
  return `${JSON.stringify(value)}\n`;
}
