import { randomUUID } from "node:crypto";
import type { ApplyUpdates, CommitLog, LogEntry } from "../shared/commit-log.js";
import type { Connection } from "./connection.js";
import { PIECE_BYTES } from "./encoding.js";
import { joinSplitEntries, type LogRow, type PageLimit, readPage, writeEntry } from "./log-entries.js";
import { type Position, readFullState } from "./read-state.js";
import type { Session } from "./session.js";
import { CHANNEL, LOCK_HEAD } from "./tables.js";

const PAGE: PageLimit = { rows: 1024, bytes: PIECE_BYTES };
/** A process that is further behind than this catches up before it makes the others wait. */
const PAGE_UNDER_LOCK: PageLimit = { rows: 256, bytes: PIECE_BYTES / 4 };
/** A process that falls behind again this many times in a row catches up under the lock, or it would starve. */
const UNLOCKED_ROUND_LIMIT = 6;

/** A name as the key of an advisory lock. */
export const KEY = "hashtextextended('rulewright ' || name, 0)";

/** The commit log in PostgreSQL. A process is present for as long as its session holds an advisory lock. */
export class PostgresCommitLog implements CommitLog {
  /** No store has this token, so the first `catchUp` reads all records. */
  private position: Position = { number: Number.MAX_SAFE_INTEGER, token: "none" };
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
    const { position, writer } = this;
    const token = (this.lastToken = randomUUID());
    return this.connection.withRetries(async (session) => {
      const end = entry
        ? await writeEntry(session, entry, position, { writer, token })
        : await confirmPosition(session, position);
      await session.commit();
      this.position = end ?? position;
      return end !== undefined;
    });
  }

  async catchUp(apply: ApplyUpdates): Promise<void> {
    // Others may commit without pause, so it goes only as far as the log reached at first.
    let target: number | undefined;
    let position = this.position;
    const rows: LogRow[] = [];
    do {
      const page = await this.connection.withRetries((session) => readPage(session, position, PAGE));
      if (!page) return this.reload(apply);
      target ??= page.latest;
      position = page.end;
      rows.push(...page.rows);
      if (rows.at(-1)?.continues) continue;
      await apply(joinSplitEntries(rows.splice(0)));
      this.position = position;
    } while (position.number < target || rows.length > 0);
  }

  async lock(leaseMs: number, apply: ApplyUpdates): Promise<void> {
    for (let round = 0; ; round++) {
      const page = await this.connection.withRetries(async (session) => {
        await session.begin(leaseMs, LOCK_HEAD);
        return readPage(session, this.position, PAGE_UNDER_LOCK);
      });
      if (page && page.end.number === page.latest) {
        await apply(joinSplitEntries(page.rows));
        this.position = page.end;
        return;
      }
      if (round === UNLOCKED_ROUND_LIMIT) return this.catchUp(apply);
      await this.unlock();
      await this.catchUp(apply);
    }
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

  private async reload(apply: ApplyUpdates): Promise<void> {
    const { fullState, position } = await this.connection.withRetries(readFullState);
    await apply(fullState);
    this.position = position;
  }

  private async lockNames(session: Session, names: readonly string[]): Promise<void> {
    await session.query(`select pg_advisory_lock_shared(${KEY}) from unnest($1::text[]) name`, [names]);
  }
}

async function confirmPosition(session: Session, position: Position): Promise<Position | undefined> {
  const rows = await session.query("select from rulewright_store.head where token = $1", [position.token]);
  return rows.length > 0 ? position : undefined;
}
