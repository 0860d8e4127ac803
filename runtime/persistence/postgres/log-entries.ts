// Writing and reading the table `log`. An entry that is too large for one piece takes several rows of it, which
// are written in one transaction. All but the last are marked `continues`.
import { randomUUID } from "node:crypto";
import { LEASE_MS, type LogEntry, type StoredRecord } from "../shared/commit-log.js";
import { encodeInPieces, restoreExactText } from "./encoding.js";
import type { Position } from "./read-state.js";
import type { Session } from "./session.js";
import { wasCommitted } from "./tables.js";

const APPEND = { name: "append", text: "select rulewright_store.append($1, $2, $3, $4) as taken" };

/**
 * Appends an entry if the log still ends at `position`. If a transaction is open afterwards, the caller has to
 * commit it. It is safe to call again with the same arguments after the session broke.
 * @returns the new end of the log, or `undefined` if another commit came first
 */
export async function writeEntry(
  session: Session,
  { counters, records }: LogEntry,
  position: Position,
  { writer, token }: { readonly writer: string; readonly token: string },
): Promise<Position | undefined> {
  let end = position;
  for (const { json, isLast } of encodeInPieces(records)) {
    if (!isLast && !session.isInTransaction) await session.begin(LEASE_MS);
    const body = `{"counters":${JSON.stringify(counters)},"records":${json}${isLast ? "" : ',"continues":true'}}`;
    const fresh = isLast ? token : randomUUID();
    const [{ taken }] = await session.query(APPEND, [writer, end.token, fresh, body]);
    if (!taken) {
      // The function recognises a repeated call only by the token of the last piece.
      if (isLast || !(await wasCommitted(session, writer, token))) return undefined;
      return { number: position.number + countPieces(records), token };
    }
    end = { number: end.number + 1, token: fresh };
  }
  return end;
}

function countPieces(records: readonly StoredRecord[]): number {
  const pieces = encodeInPieces(records);
  let count = 0;
  while (!pieces.next().done) count++;
  return count;
}

export interface PageLimit {
  readonly rows: number;
  /** The first row is read whatever its size. */
  readonly bytes: number;
}

export interface LogRow extends LogEntry {
  readonly continues?: boolean;
}

export interface LogPage {
  readonly rows: readonly LogRow[];
  /** The position after the last of the rows. */
  readonly end: Position;
  /** The number of the latest row of the whole log. */
  readonly latest: number;
}

/** The rows that follow `position`, or `undefined` if the log does not reach back to it. */
export async function readPage(
  session: Session,
  position: Position,
  limit: PageLimit,
): Promise<LogPage | undefined> {
  // A page ends after a row, and the token of that row is the `previous` of the next one or else that of the head.
  // So the row after the page is selected too, without its entry.
  const found = await session.query<{
    latest: string;
    token: string;
    previous: string | null;
    entry: string | null;
  }>(
    `select h.number as latest, h.token, l.previous,
        case when l.number = $1 + 1 or l.total <= $3 and l.number <= $1 + $2 then l.entry end as entry
      from rulewright_store.head h left join (
        select number, previous, entry, sum(octet_length(entry)) over (order by number) as total
          from rulewright_store.log where number between $1::bigint + 1 and $1 + $2::bigint + 1
      ) l on l.total - octet_length(l.entry) <= $3 or l.number = $1 + 2
      order by l.number`,
    [position.number, limit.rows, limit.bytes],
  );
  if (found.length === 0) return undefined;
  const latest = Number(found[0].latest);
  if (found[0].token === position.token) return { rows: [], end: { ...position, number: latest }, latest };
  if (found[0].previous !== position.token) return undefined;

  const rows = found.flatMap(({ entry }) => (entry === null ? [] : parseRow(entry)));
  const end = {
    number: position.number + rows.length,
    token: found[rows.length]?.previous ?? found[0].token,
  };
  return { rows, end, latest };
}

function parseRow(json: string): LogRow {
  const row: LogRow = JSON.parse(json);
  return { ...row, records: row.records.map(restoreExactText) };
}

export function joinSplitEntries(rows: readonly LogRow[]): LogEntry[] {
  const pieces: (readonly StoredRecord[])[] = [];
  return rows.flatMap(({ counters, records, continues }) => {
    pieces.push(records);
    return continues ? [] : { counters, records: pieces.splice(0).flat() };
  });
}
