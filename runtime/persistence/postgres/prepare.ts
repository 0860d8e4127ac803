import { setTimeout as sleep } from "node:timers/promises";
import { RulewrightError } from "../../common/errors.js";
import type { Engine } from "../../engine/engine.js";
import { bindingsName, hasOlderBindings } from "../migration/bindings.js";
import { isOlder, schemaName } from "../migration/history.js";
import { initialSnapshot, migrateIfNeeded, needsMigration } from "../migration/load.js";
import { isSameSchema, type Plan } from "../migration/plan.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import type { About } from "./about.js";
import { KEY } from "./commit-log.js";
import type { Connection } from "./connection.js";
import type { PostgresStore } from "./postgres-store.js";
import type { Session } from "./session.js";

/** The server can take a moment to notice that a process has ended. */
const [ABSENCE_CHECKS, ABSENCE_INTERVAL_MS] = [6, 100];

/** The shared lock only waits for another process's rollback, which must not be taken for a use of the schema. */
const EXCLUDE = `select pg_advisory_xact_lock_shared(${KEY}), pg_try_advisory_xact_lock(${KEY}) as taken
  from (select $1::text as name) given`;

/** Creates, empties or migrates the store for a process that writes, as far as it has to be. */
export async function prepareToWrite(
  engine: Engine,
  store: PostgresStore,
  connection: Connection,
  about: About | undefined,
): Promise<void> {
  if (engine.settings.persistence === "reset") {
    // Running processes may hold rows, whose ids must not come to mean others.
    return store.update((stored) => ({
      ...initialSnapshot(engine, stored?.nextId),
      nextStamp: stored?.nextStamp ?? 1,
      rulesets: [],
    }));
  }
  if (about && !needsMigration(engine, about)) return;
  // Only the check within the rewrite counts. This one spares the writers its lock when the answer is no.
  if (about) await connection.withRetries((session) => excludeNewer(engine, session, about, store.label));
  await migrateStore(engine, store);
}

/** Gives the store this process's schema and binding rulesets. Processes with others then stop. */
export async function migrateStore(engine: Engine, store: PostgresStore): Promise<void> {
  let plan: Plan | undefined;
  const migrate = (stored: Snapshot | undefined): Snapshot | undefined => {
    if (!stored) return initialSnapshot(engine);
    const migrated = migrateIfNeeded(engine, stored, (made) => (plan = made));
    // Another process may have got there first.
    return migrated === stored ? undefined : migrated;
  };
  await store.update(
    migrate,
    () => plan,
    (session, stored) => excludeNewer(engine, session, stored, store.label),
  );
}

/**
 * If the store's version is newer than this process's, throws while it is in use. Otherwise no process can start to
 * use it until the session's transaction ends.
 */
async function excludeNewer(engine: Engine, session: Session, stored: About, label: string): Promise<void> {
  const newer = findNewer(engine, stored);
  if (!newer) return;
  for (let check = 0; check < ABSENCE_CHECKS; check++) {
    if (check > 0) await sleep(ABSENCE_INTERVAL_MS);
    if ((await session.query(EXCLUDE, [newer.name]))[0].taken) return;
  }
  throw new RulewrightError(
    "schema_mismatch",
    `The store in ${label} has moved on from this process's ${newer.what} to a newer version, which other processes are using. Nothing was changed. Start this process with that version. To roll back, stop those processes first.`,
  );
}

/** The schema decides, so that a version with a new schema may also go back to an earlier formula. */
function findNewer(engine: Engine, { schema, history }: About): { name: string; what: string } | undefined {
  const { definition } = engine.tableSet;
  if (isOlder(history, definition, schema)) return { name: schemaName(schema), what: "schema" };
  if (!isSameSchema(schema, definition) || !hasOlderBindings(engine, history)) return undefined;
  return { name: bindingsName(history!.bindings), what: "formulas, checks and before_commit rules" };
}
