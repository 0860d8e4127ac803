// Between the records of a shared database and an image, which tools and migrations work on.
import type { SchemaDefinition } from "../../tables/definition.js";
import type { Store } from "../../tables/table-set.js";
import { bareStore, fillStore, imageOf } from "../snapshot/fill.js";
import type { Image } from "../snapshot/snapshot.js";
import { firingToJson } from "../snapshot/json.js";
import { owedIn, type Standing } from "./backlog.js";
import { FIRING, RULESETS, type Snapshot, type StoredRecord } from "./ledger.js";
import { applyRows, countersOf, rowRecord } from "./rows.js";

export function toImage(snapshot: Snapshot): Image {
  const { schema, databases, records } = snapshot;
  const store = withoutIndexes(schema);
  applyRows(store, snapshot, true);
  const firings = records
    .filter(([kind, , data]) => kind === FIRING && (data as Standing).state !== "performing")
    .sort((a, b) => a[1] - b[1])
    .map(([, , data]) => owedIn(schema, data!));
  const rulesets = records.find(([kind]) => kind === RULESETS)?.[2] as Image["rulesets"];
  return { ...imageOf(store), schema, databases, rulesets, firings };
}

export function toSnapshot(image: Image): Snapshot {
  const { schema, databases } = image;
  const store = withoutIndexes(schema);
  fillStore(store, image);
  const rows = store.tables.flatMap((table) => table.slots().map((slot) => rowRecord(table, slot)));
  const firings = image.firings.map((firing): StoredRecord => [
    FIRING,
    store.nextStamp++,
    firingToJson(firing) as object,
  ]);
  const rulesets: StoredRecord[] = image.rulesets ? [[RULESETS, 0, image.rulesets]] : [];
  return { schema, databases, counters: countersOf(store), records: [...rows, ...firings, ...rulesets] };
}

/** An index could call a function of the application's. */
function withoutIndexes(schema: SchemaDefinition): Store {
  return bareStore({ ...schema, indexes: [] }, {});
}
