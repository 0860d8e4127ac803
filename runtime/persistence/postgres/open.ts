import type { Engine } from "../../engine/engine.js";
import { RulewrightError } from "../../common/errors.js";
import { migrateIfNeeded, checkIndexes, loadOnly } from "../migration/load.js";
import { emptySnapshot } from "../snapshot/snapshot.js";
import { isSameSchema } from "../migration/plan.js";
import { Replica } from "../shared/replica.js";
import { SharedStore } from "../shared/shared-store.js";
import type { Store } from "../../engine/store.js";
import { Connection } from "./connection.js";
import { PostgresCommitLog } from "./commit-log.js";
import { PostgresStore } from "./postgres-store.js";
import { hasStore, readAbout } from "./tables.js";

export async function openPostgres(engine: Engine, url: string): Promise<Store> {
  const { settings, tableSet } = engine;
  const snapshotStore = new PostgresStore(url);
  if (settings.persistence === "load-only" && !settings.readOnly) {
    return loadOnly(engine, (await snapshotStore.read()) ?? notFound(snapshotStore.label));
  }
  const connection = new Connection(url);
  const commitLog = new PostgresCommitLog(connection);
  let store: SharedStore | undefined;
  try {
    await prepare(engine, connection, snapshotStore);
    for (const table of settings.schemas.flatMap(({ tables }) => tables)) table.bind(tableSet, true);
    const replica = new Replica(engine);
    await commitLog.catchUp(async (updates) => replica.applyRemote(updates));
    checkIndexes(tableSet);
    store = new SharedStore(replica, commitLog);
    await store.start();
    return store;
  } catch (error) {
    await (store ?? commitLog).close();
    throw error;
  }
}

/** Creates, empties or migrates the store, as far as it has to be. */
async function prepare(engine: Engine, connection: Connection, snapshotStore: PostgresStore): Promise<void> {
  const { definition } = engine.tableSet;
  const { readOnly, persistence } = engine.settings;
  const about = await connection.once(
    async (session) => (await hasStore(session, snapshotStore.label)) && readAbout(session),
  );
  const fits = about && isSameSchema(about.schema, definition);
  if (readOnly && !about) notFound(snapshotStore.label);
  if (readOnly && !fits) {
    const message = `The store in ${snapshotStore.label} has another schema, and readOnly cannot migrate it. Open it with the schema of its writers.`;
    throw new RulewrightError("schema_mismatch", message);
  }
  if (persistence === "reset") {
    // Running processes may hold rows, whose ids must not come to mean others.
    await snapshotStore.update((snapshot) => ({
      ...emptySnapshot(definition),
      nextId: snapshot?.nextId ?? 1,
      nextStamp: snapshot?.nextStamp ?? 1,
      rulesets: [],
    }));
  } else if (!fits) {
    await snapshotStore.update((snapshot) => {
      const adapted = snapshot ? migrateIfNeeded(engine, snapshot) : emptySnapshot(definition);
      // Another process may have got there first.
      return adapted === snapshot ? undefined : adapted;
    });
  }
  if (readOnly) return;
  await connection.once((session) =>
    session.query("delete from rulewright_store.writers where seen < now() - interval '1 day'"),
  );
}

function notFound(label: string): never {
  throw new RulewrightError(
    "store_not_found",
    `There is no store in ${label}. Check the URL, or open it for writing to create one.`,
  );
}
