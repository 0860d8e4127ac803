import { randomUUID } from "node:crypto";
import type { Progress } from "../snapshot/snapshot-store.js";
import { isSameSchema } from "../migration/plan.js";
import type { FullState } from "../shared/commit-log.js";
import { formatOf } from "../snapshot/metadata.js";
import { encodeAbout } from "./about.js";
import type { Connection } from "./connection.js";
import type { Session } from "./session.js";
import { CHANNEL, CREATE_TABLES, hasStore, readFullState, recordsToJson } from "./tables.js";
import { createViews, dropViews } from "./views.js";

const RECORDS_AT_ONCE = 10_000;

/**
 * Replaces all that is stored with what `change` gives, in one transaction, creating the tables if need be.
 * Running processes then read everything afresh.
 */
export function rewrite(
  connection: Connection,
  change: (stored: FullState | undefined) => FullState | undefined,
  onProgress?: Progress,
): Promise<void> {
  return connection.once(async (session) => {
    // Until the head row is there, it cannot be what two processes queue for.
    await session.query("begin; select pg_advisory_xact_lock(hashtextextended('rulewright', 0))");
    const exists = await hasStore(session, connection.label);
    if (exists) await session.query("select from rulewright_store.head for update");
    const stored = exists ? (await readFullState(session)).fullState : undefined;
    const next = change(stored);
    if (next && !exists) await session.query(CREATE_TABLES);
    if (next) await write(session, stored, next, onProgress);
    await session.query("commit");
  });
}

async function write(
  session: Session,
  stored: FullState | undefined,
  next: FullState,
  onProgress?: Progress,
): Promise<void> {
  const { schema, counters, records } = next;
  if (!stored || !isSameSchema(stored.schema, schema)) {
    for (const statement of [...(stored ? dropViews(stored.schema) : []), ...createViews(schema)])
      await session.query(statement);
  }
  await session.query("delete from rulewright_store.records; delete from rulewright_store.log");
  for (let start = 0; start < records.length; start += RECORDS_AT_ONCE) {
    const some = records.slice(start, start + RECORDS_AT_ONCE);
    await session.query(
      "insert into rulewright_store.records select r ->> 0, (r ->> 1)::bigint, r -> 2 from jsonb_array_elements($1) r",
      [recordsToJson(some)],
    );
    onProgress?.(start + some.length, records.length);
  }
  await session.query("update rulewright_store.about set about = $1", [encodeAbout(next)]);
  await session.query(
    "update rulewright_store.head set number = number + 1, token = $1, counters = $2, format = $3",
    [randomUUID(), JSON.stringify(counters), formatOf(next)],
  );
  await session.query(`notify ${CHANNEL}`);
}
