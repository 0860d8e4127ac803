import { randomUUID } from "node:crypto";
import type { LogEntry, CommitLog, FullState } from "../shared/commit-log.js";
import type { Connection } from "./connection.js";
import type { Session } from "./session.js";
import { CHANNEL, restoreExactText, type Position, readFullState, recordsToJson } from "./tables.js";

/** A process that holds the lock and stalls loses its session after this many milliseconds. */
const LEASE_MS = 3000;
/** A name as the key of an advisory lock. */
const KEY = "hashtextextended('rulewright ' || name, 0)";

const APPEND = { name: "append", text: "select rulewright_store.append($1, $2, $3, $4) as taken" };

/** The commit log in PostgreSQL. A process is present for as long as its session holds an advisory lock. */
export class PostgresCommitLog implements CommitLog {
  private position: Position = { number: Number.MAX_SAFE_INTEGER, token: "" };
  private readonly writer = randomUUID();
  private names: readonly string[] = [];
  /** The token of this process's latest commit, whose notification it can pass over. */
  private lastToken = "";
  private wake = (): void => {};

  constructor(private readonly connection: Connection) {
    connection.onConnect = async (session) => {
      session.onNotification((payload) => payload !== this.lastToken && this.wake());
      // A standby refuses LISTEN. Its readers rely on polling.
      const [{ standby }] = await session.query("select pg_is_in_recovery() as standby");
      if (!standby) await session.query(`listen ${CHANNEL}`);
      await this.lockNames(session, this.names);
    };
  }

  append(entry: LogEntry | undefined): Promise<boolean> {
    const { connection, position } = this;
    const token = (this.lastToken = randomUUID());
    const body =
      entry && `{"counters":${JSON.stringify(entry.counters)},"records":${recordsToJson(entry.records)}}`;
    return connection.withRetries(async (session) => {
      const [{ taken }] = body
        ? await session.query(APPEND, [this.writer, position.token, token, body])
        : await session.query("select token = $1 as taken from rulewright_store.head", [position.token]);
      await session.commit();
      if (taken && body) this.position = { number: position.number + 1, token };
      return taken;
    });
  }

  async catchUp(apply: (updates: readonly LogEntry[] | FullState) => Promise<void>): Promise<void> {
    const { updates, position } = await this.connection.withRetries((session) => this.readUpdates(session));
    await apply(updates);
    this.position = position;
  }

  lock(): Promise<void> {
    return this.connection.withRetries((session) =>
      session.begin(LEASE_MS, "select from rulewright_store.head for update"),
    );
  }

  async unlock(): Promise<void> {
    // A session that breaks lets go of the lock too.
    if (this.connection.isInTransaction)
      await this.connection.once((session) => session.commit()).catch(() => {});
  }

  setPresence(names: readonly string[]): Promise<void> {
    return this.connection.withRetries(async (session) => {
      const dropped = this.names.filter((name) => !names.includes(name));
      await this.lockNames(
        session,
        names.filter((name) => !this.names.includes(name)),
      );
      await session.query(`select pg_advisory_unlock_shared(${KEY}) from unnest($1::text[]) name`, [dropped]);
      this.names = names;
    });
  }

  findAbsent(names: readonly string[]): Promise<string[]> {
    return this.connection.withRetries(async (session) => {
      const rows = await session.query(
        `select name from unnest($1::text[]) name where pg_try_advisory_xact_lock(${KEY})`,
        [names],
      );
      return rows.map(({ name }) => name);
    });
  }

  listen(wake: () => void): void {
    this.wake = wake;
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  private async readUpdates(
    session: Session,
  ): Promise<{ updates: readonly LogEntry[] | FullState; position: Position }> {
    const rows = await session.query<{
      number: string;
      token: string;
      previous: string | null;
      entry: string | null;
    }>(
      `select h.number, h.token, l.previous, l.entry from rulewright_store.head h
         left join rulewright_store.log l on l.number > $1 and h.number - $1 <= (select max(number) - min(number) + 1 from rulewright_store.log)
         order by l.number`,
      [this.position.number],
    );
    if (rows[0]?.token === this.position.token) return { updates: [], position: this.position };
    if (rows[0]?.previous !== this.position.token) {
      const { fullState, position } = await readFullState(session);
      return { updates: fullState, position };
    }
    const entries = rows.map(({ entry }): LogEntry => JSON.parse(entry!));
    const updates = entries.map(({ counters, records }) => ({
      counters,
      records: records.map(restoreExactText),
    }));
    return { updates, position: { number: Number(rows[0].number), token: rows[0].token } };
  }

  private async lockNames(session: Session, names: readonly string[]): Promise<void> {
    await session.query(`select pg_advisory_lock_shared(${KEY}) from unnest($1::text[]) name`, [names]);
  }
}
