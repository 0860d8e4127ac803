// Records as the JSON that is sent to PostgreSQL, and back.
import type { StoredRecord } from "../shared/commit-log.js";

/** The most that is sent or asked for at once, unless a single record is larger. */
export const PIECE_BYTES = 4_000_000;

export interface Piece {
  /** An array of records. */
  readonly json: string;
  readonly count: number;
  readonly isLast: boolean;
}

/** Encodes one piece at a time, as it is asked for. There is always at least one. */
export function* encodeInPieces(records: readonly StoredRecord[]): Generator<Piece> {
  let [encoded, bytes] = [[] as string[], 0];
  const piece = (isLast: boolean): Piece => ({ json: `[${encoded.join()}]`, count: encoded.length, isLast });
  for (const record of records) {
    const json = encodeRecord(record);
    const size = Buffer.byteLength(json) + 1;
    if (encoded.length > 0 && bytes + size > PIECE_BYTES) {
      yield piece(false);
      [encoded, bytes] = [[], 0];
    }
    encoded.push(json);
    bytes += size;
  }
  yield piece(true);
}

/**
 * PostgreSQL's text can hold neither NUL nor half of a surrogate pair. A record that has one is stored with
 * U+FFFD in its place, for the views, and with its true data as a string of JSON in `$exact`.
 */
function encodeRecord(record: StoredRecord): string {
  const json = JSON.stringify(record);
  if (!/\\u(?:0000|d[89a-f])/.test(json)) return json;
  const [kind, id, data] = record;
  // Every escape is matched, so that an escaped backslash is never taken for the start of another.
  return JSON.stringify([kind, id, { ...data, $exact: JSON.stringify(data) }]).replace(
    /\\(?:(u0000|ud[89a-f]..)|.)/g,
    (escape, unreadable) => (unreadable ? "\ufffd" : escape),
  );
}

/** Turns a record that was read and parsed back into the one that was encoded. */
export function restoreExactText(record: StoredRecord): StoredRecord {
  const { $exact } = (record[2] ?? {}) as { $exact?: string };
  return $exact === undefined ? record : [record[0], record[1], JSON.parse($exact)];
}
