import { setTimeout as sleep } from "node:timers/promises";
import { RulewrightError } from "../../common/errors.js";
import type { Engine } from "../../engine/engine.js";
import type { SchemaDefinition } from "../../tables/definition.js";
import { isOlder, schemaName } from "../migration/history.js";
import { initialSnapshot, migrateIfNeeded, needsMigration } from "../migration/load.js";
import { isSameSchema, type Plan } from "../migration/plan.js";
import type { CommitLog } from "../shared/commit-log.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import type { About } from "./about.js";
import type { PostgresStore } from "./postgres-store.js";

/** The server can take a moment to notice that a process has ended. */
const [ABSENCE_CHECKS, ABSENCE_INTERVAL_MS] = [6, 100];

/** Creates, empties or migrates the store for a process that writes, as far as it has to be. */
export async function prepareToWrite(
  engine: Engine,
  store: PostgresStore,
  commitLog: CommitLog,
  readAbout: () => Promise<About | undefined>,
): Promise<void> {
  if (engine.settings.persistence === "reset") {
    // Running processes may hold rows, whose ids must not come to mean others.
    return store.update((stored) => ({
      ...initialSnapshot(engine),
      nextId: stored?.nextId ?? 1,
      nextStamp: stored?.nextStamp ?? 1,
      rulesets: [],
    }));
  }
  for (let about; !(about = await readAbout()) || needsMigration(engine, about);) {
    const checked = about?.schema;
    if (checked && isOlder(about!.history, engine.tableSet.definition, checked)) {
      await refuseWhileInUse(checked, commitLog, store.label);
    }
    let isPrepared = false;
    let plan: Plan | undefined;
    const migrate = (stored: Snapshot | undefined): Snapshot | undefined => {
      // If another process has got there first, what was checked no longer holds.
      isPrepared = !stored || (checked !== undefined && isSameSchema(stored.schema, checked));
      if (!isPrepared) return undefined;
      const prepared = stored
        ? migrateIfNeeded(engine, stored, (made) => (plan = made))
        : initialSnapshot(engine);
      return prepared === stored ? undefined : prepared;
    };
    await store.update(migrate, () => plan);
    if (isPrepared) return;
  }
}

async function refuseWhileInUse(newer: SchemaDefinition, commitLog: CommitLog, label: string): Promise<void> {
  for (let check = 0; check < ABSENCE_CHECKS; check++) {
    if (check > 0) await sleep(ABSENCE_INTERVAL_MS);
    if ((await commitLog.findAbsent([schemaName(newer)])).length > 0) return;
  }
  throw new RulewrightError(
    "schema_mismatch",
    `The store in ${label} has moved on from this process's schema to a newer one, which other processes are using. Nothing was changed. Start this process with the newer schema. To roll back, stop those processes first.`,
  );
}
