// Works on a store without the application's code. This is the only runtime file that `rulewright db` imports.

export { catalogOf } from "../api/catalog.js";
export { isUrl } from "../engine/store.js";
export type { Progress, SnapshotStore } from "../persistence/snapshot/snapshot-store.js";
export type { Snapshot } from "../persistence/snapshot/snapshot.js";
export { cardinalityText, type DeclaredRelationship, declaredSchema } from "../tables/declared-schema.js";
export type * from "../tables/definition.js";
export { writeCsv } from "./csv-write.js";
export { readDump } from "./dump-read.js";
export { writeDump } from "./dump-write.js";
export { UnknownNameError } from "./errors.js";
export { importCsv, restore } from "./import.js";
export { backup, compact, rebuild, type StoreReport, verify } from "./maintenance.js";
export { changeSchema, type SchemaChange } from "./schema-change.js";
export { openStore, type ProgressFactory, readExisting, readOrEmpty } from "./stores.js";
export { summary } from "./summary.js";
export { findTable, firstRows } from "./tables.js";
export { truncate } from "./truncate.js";
