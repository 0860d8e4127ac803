// The keys and values of a store. docs/storage.md describes the format.

import { crc32 } from "node:zlib";
import { RulewrightError } from "../../common/errors.js";
import type { SchemaDefinition } from "../../tables/definition.js";
import type { Snapshot, PendingFiring, TableSnapshot } from "../snapshot/snapshot.js";
import { firingFromJson, firingToJson } from "../snapshot/json.js";
import { FORMAT, type Metadata } from "../snapshot/metadata.js";
import { assertIntact } from "./errors.js";

/** In key order. The head is last, so that it shares a page with the newest rows. */
export const KINDS = { about: 0x41, parked: 0x50, queued: 0x51, rows: 0x52, head: 0x5a } as const;
export type Kind = keyof typeof KINDS;

/** The kinds of which there is a numbered series. */
export const SERIES = ["parked", "queued", "rows"] as const;
export type Series = (typeof SERIES)[number];

/** What changes only when the whole store is rewritten. */
export interface About extends Metadata {
  readonly format: number;
  /** A random id, new whenever this record is written. */
  readonly edition: string;
  readonly schema: SchemaDefinition;
}

/** The numbers of a series' records. No number is used twice. */
export type Range = [first: number, next: number];

/** What every commit writes. */
export interface Head extends Record<Series, Range> {
  edition: string;
  nextId: number;
  nextStamp: number;
  identities: [table: number, field: string, last: string][];
  /** How many firings of the first queued record have run. */
  taken: number;
  /** The estimated size of all the records of rows. See `RowSizeEstimator`. */
  weight: number;
  /** The machine's boot id, while the commits that follow are flushed in one step. Else empty. */
  boot: string;
  /** How many rows each table had when `rows` ended at `next`. It tells a rebuild how many are lost. */
  counts?: { readonly next: number; readonly rows: readonly number[] };
}

/** A writer of the first release carries the counts along without updating them, so they may be out of date. */
export function rowCountsOf({ counts, rows }: Head): readonly number[] | undefined {
  return counts?.next === rows[1] && rows[0] < rows[1] ? counts.rows : undefined;
}

export const KEY_SIZE = 7;

export function keyOf(kind: Kind, number = 0): Buffer {
  const key = Buffer.allocUnsafe(KEY_SIZE);
  key[0] = KINDS[kind];
  key.writeUIntBE(number, 1, KEY_SIZE - 1);
  return key;
}

export function numberOf(key: Buffer): number {
  return key.readUIntBE(1, KEY_SIZE - 1);
}

/** The checksum covers the key too, so that a value cannot pass for another's. */
export function addChecksum(key: Buffer, payload: Buffer): Buffer {
  const value = Buffer.allocUnsafe(4 + payload.length);
  value.writeUInt32LE(crc32(payload, crc32(key)));
  payload.copy(value, 4);
  return value;
}

export function payloadOf(value: Buffer): Buffer {
  return value.subarray(4);
}

export function verifyChecksum(key: Buffer, value: Buffer): Buffer {
  const payload = payloadOf(value);
  const isIntact = payload.length > 0 && value.readUInt32LE() === crc32(payload, crc32(key));
  assertIntact(isIntact, "a record does not match its checksum");
  return payload;
}

export function encodeJson(value: unknown): Buffer {
  return Buffer.from(JSON.stringify(value));
}

export function decodeJson<T>(payload: Buffer): T {
  return JSON.parse(payload.toString());
}

export function decodeAbout(payload: Buffer, folder: string): About {
  const about = decodeJson<About>(payload);
  if (about.format <= FORMAT) return about;
  throw new RulewrightError(
    "store_too_new",
    `The store in ${folder} has format ${about.format}, and this version of Rulewright reads formats up to ${FORMAT}. It was left untouched. Upgrade Rulewright.`,
  );
}

export function encodeIdentities(tables: readonly TableSnapshot["identities"][]): Head["identities"] {
  return tables.flatMap((identities, table) =>
    [...identities].map(([field, last]): Head["identities"][number] => [table, field, String(last)]),
  );
}

export function applyIdentities({ identities }: Head, tables: Snapshot["tables"]): void {
  for (const [table, field, last] of identities) tables[table].identities.set(field, BigInt(last));
}

type Call = Omit<PendingFiring, "row" | "old" | "oldLinks" | "removed">;

/** A long queue repeats a few rules, so each is spelled out once. */
interface FiringsRecord {
  readonly calls: Call[];
  readonly firings: [
    call: number,
    row: number,
    values?: Pick<PendingFiring, "old" | "oldLinks" | "removed">,
  ][];
}

export function encodeFirings(firings: readonly PendingFiring[]): Buffer {
  const record: FiringsRecord = { calls: [], firings: [] };
  const { calls } = record;
  for (const firing of firings) {
    const { ruleset, rule, fingerprint, peers, trigger, watched, table, event, row } = firing;
    let call = calls.findIndex(
      (known) =>
        known.rule === rule &&
        known.ruleset === ruleset &&
        known.event === event &&
        known.table === table &&
        known.fingerprint === fingerprint &&
        known.peers === peers &&
        known.trigger === trigger &&
        (known.watched === watched || `${known.watched}` === `${watched}`),
    );
    if (call < 0)
      call = calls.push({ ruleset, rule, fingerprint, peers, trigger, watched, table, event }) - 1;
    const { old, removed } = firing.old || firing.removed ? (firingToJson(firing) as PendingFiring) : firing;
    record.firings.push(
      old || removed ? [call, row, { old, oldLinks: firing.oldLinks, removed }] : [call, row],
    );
  }
  return encodeJson(record);
}

export function decodeFirings(schema: SchemaDefinition, payload: Buffer): PendingFiring[] {
  const { calls, firings } = decodeJson<FiringsRecord>(payload);
  return firings.map(([call, row, values]) => firingFromJson(schema, { ...calls[call], row, ...values }));
}
