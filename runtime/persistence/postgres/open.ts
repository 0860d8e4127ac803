import type { Engine } from "../../engine/engine.js";
import { RulewrightError } from "../../common/errors.js";
import { checkIndexes, loadOnly } from "../migration/load.js";
import { isSameSchema } from "../migration/plan.js";
import { versionNames } from "../shared/compatibility.js";
import { Replica } from "../shared/replica.js";
import { SharedStore } from "../shared/shared-store.js";
import type { Store } from "../../engine/store.js";
import { Connection } from "./connection.js";
import { PostgresCommitLog } from "./commit-log.js";
import { PostgresStore } from "./postgres-store.js";
import { migrateStore, prepareToWrite } from "./prepare.js";
import { readAbout } from "./read-state.js";
import { hasStore } from "./tables.js";
import { upgradeTables } from "./upgrade.js";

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
    await prepare(engine, connection, commitLog, snapshotStore);
    for (const table of settings.schemas.flatMap(({ tables }) => tables)) table.bind(tableSet, true);
    const replica = new Replica(engine);
    await commitLog.catchUp(async (updates) => replica.applyRemote(updates));
    checkIndexes(tableSet);
    store = new SharedStore(replica, commitLog, () => migrateStore(engine, snapshotStore));
    await store.start();
    return store;
  } catch (error) {
    await (store ?? commitLog).close();
    throw error;
  }
}

/** Creates, empties or migrates the store, as far as it has to be. */
async function prepare(
  engine: Engine,
  connection: Connection,
  commitLog: PostgresCommitLog,
  snapshotStore: PostgresStore,
): Promise<void> {
  const { definition } = engine.tableSet;
  const { label } = snapshotStore;
  // This comes first, so that no older process can roll the schema back between the reading and the use.
  await commitLog.setPresence(versionNames(engine));
  const about = await connection.withRetries(async (session) =>
    (await hasStore(session, label)) ? readAbout(session) : undefined,
  );
  if (engine.settings.readOnly) {
    if (isSameSchema((about ?? notFound(label)).schema, definition)) return;
    const message = `The store in ${label} has another schema, and readOnly cannot migrate it. Open it with the schema of its writers.`;
    throw new RulewrightError("schema_mismatch", message);
  }
  await prepareToWrite(engine, snapshotStore, connection, about);
  await connection.withRetries(async (session) => {
    await session.query("delete from rulewright_store.writers where seen < now() - interval '1 day'");
    const obstacle = await upgradeTables(session);
    if (!obstacle) return;
    engine.log.warn(
      `The tables in ${label} were not upgraded, because ${obstacle}. The store works, but cannot be published, and is slow to join while it is busy. The next process that opens it will try again.`,
    );
  });
}

function notFound(label: string): never {
  throw new RulewrightError(
    "store_not_found",
    `There is no store in ${label}. Check the URL, or open it for writing to create one.`,
  );
}
