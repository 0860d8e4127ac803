import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { isSameSchema, type Plan } from "../migration/plan.js";
import { type FullState, LEASE_MS, leaseFor } from "../shared/commit-log.js";
import { formatOf } from "../snapshot/metadata.js";
import type { Progress } from "../snapshot/snapshot-store.js";
import { encodeAbout } from "./about.js";
import type { Connection } from "./connection.js";
import { encodeInPieces } from "./encoding.js";
import type { StateAtPosition } from "./read-state.js";
import type { Session } from "./session.js";
import { CHANNEL, CREATE_TABLES, hasStore, LOCK_DEFINITION, LOCK_HEAD, wasCommitted } from "./tables.js";
import { upgradeTables } from "./upgrade.js";
import { updateViews } from "./views.js";

/** A long query on a view keeps it from being replaced. Writers wait no longer than this for it at a time. */
const VIEW_LOCK_TIMEOUT_MS = 2000;

const INSERT = {
  name: "insert records",
  text: "insert into rulewright_store.records select r ->> 0, (r ->> 1)::bigint, r -> 2 from jsonb_array_elements($1) r",
};

export interface Replacement {
  readonly fullState: FullState;
  /** Tells which tables and fields were renamed, so that the grants on their views follow them. */
  readonly plan?: Plan | undefined;
}

export interface RewriteOptions {
  /**
   * Reads the store over another connection. The server does not count the time in which it waits to send as
   * idle, so a process that froze while reading in the session with the lock would never lose it.
   */
  readonly read: () => Promise<StateAtPosition>;
  /** Runs in each try's transaction, once that has the lock. It can refuse the rewrite by throwing. */
  readonly guard?: ((session: Session, stored: FullState) => Promise<void>) | undefined;
  /** It is called again if the lock was lost and others have committed since. */
  readonly change: (stored: FullState | undefined) => Replacement | undefined;
  readonly onProgress?: Progress | undefined;
}

/**
 * Replaces all that is stored, in one transaction, creating the tables if need be. Running processes then read
 * everything afresh. The lock has a lease, and a rewrite that outlasts it starts over with a longer one.
 */
export class Rewrite {
  private readonly token = randomUUID();
  /** The longest that the process has needed so far to read the store or to change it. */
  private workMs = 0;
  /** The last result of `change`, and the position that it holds for. */
  private prepared:
    { readonly basis: string | undefined; readonly next: Replacement | undefined } | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly options: RewriteOptions,
  ) {}

  run(): Promise<void> {
    const { connection } = this;
    return connection.withRetries(async (session) => {
      if (await hasStore(session, connection.label)) await upgradeTables(session);
      await session.begin(LEASE_MS, LOCK_DEFINITION);
      const exists = await hasStore(session, connection.label);
      if (exists) await session.query(LOCK_HEAD);
      if (!exists || !(await wasCommitted(session, this.token, this.token))) {
        const stored = exists ? await this.read(session) : undefined;
        if (stored) await this.options.guard?.(session, stored.fullState);
        const next = await this.prepare(session, stored);
        if (next) await this.write(session, stored?.fullState, next);
      }
      await session.commit();
    });
  }

  private async read(session: Session): Promise<StateAtPosition> {
    const start = performance.now();
    const reading = this.options.read();
    const hasEnded = Promise.allSettled([reading]);
    while (!(await Promise.race([hasEnded, sleep(LEASE_MS / 6, false, { ref: false })]))) {
      await session.renewLease(LEASE_MS);
    }
    this.workMs = Math.max(this.workMs, performance.now() - start);
    return reading;
  }

  private async prepare(
    session: Session,
    stored: StateAtPosition | undefined,
  ): Promise<Replacement | undefined> {
    const basis = stored?.position.token;
    if (this.prepared && this.prepared.basis === basis) return this.prepared.next;
    await session.renewLease(leaseFor(this.workMs));
    const start = performance.now();
    this.prepared = { basis, next: this.options.change(stored?.fullState) };
    this.workMs = Math.max(this.workMs, performance.now() - start);
    await session.renewLease(LEASE_MS);
    return this.prepared.next;
  }

  private async write(
    session: Session,
    stored: FullState | undefined,
    { fullState, plan }: Replacement,
  ): Promise<void> {
    const { counters, records, schema } = fullState;
    await session.query(`set local lock_timeout = ${VIEW_LOCK_TIMEOUT_MS}`);
    if (!stored) await session.query(CREATE_TABLES);
    if (!stored || !isSameSchema(stored.schema, schema))
      await updateViews(session, stored?.schema, schema, plan);
    await session.query("delete from rulewright_store.records; delete from rulewright_store.log");
    // The lease covers only the first message of a query. Once the statement is prepared, that is its data.
    await session.query(INSERT, ["[]"]);
    let done = 0;
    for (const { json, count } of encodeInPieces(records)) {
      await session.query(INSERT, [json]);
      done += count;
      if (count > 0) this.options.onProgress?.(done, records.length);
    }
    await session.query("update rulewright_store.about set about = $1", [encodeAbout(fullState)]);
    await session.query(
      "update rulewright_store.head set number = number + 1, token = $1, counters = $2, format = $3",
      [this.token, JSON.stringify(counters), formatOf(fullState)],
    );
    await session.query("insert into rulewright_store.writers values ($1, $1, now())", [this.token]);
    await session.query(`notify ${CHANNEL}`);
  }
}
