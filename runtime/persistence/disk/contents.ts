import { metadataOf } from "../snapshot/metadata.js";
import type { Snapshot, PendingFiring } from "../snapshot/snapshot.js";
import { mergeRecords } from "./merge.js";
import { type About, applyIdentities, decodeFirings, type Head, KINDS, numberOf } from "./records.js";

/** What was read from a store. */
export interface Contents {
  readonly about: About;
  readonly head: Head;
  readonly transaction: number;
  readonly snapshot: Snapshot;
  /** Present if the snapshot holds only the rows that changed: the ids that left each table. */
  readonly removed?: readonly Float64Array[];
  /** The file's last commit was cut off by a loss of power, and this is the state before it. */
  readonly isTorn?: boolean;
}

/** Collects records, in the order of their keys, into a snapshot. */
export class SnapshotBuilder {
  private readonly rows: Buffer[] = [];
  private readonly parked: PendingFiring[][] = [];
  private readonly queued: PendingFiring[][] = [];

  constructor(
    private readonly about: About,
    private readonly head: Head,
  ) {}

  add(key: Buffer, payload: Buffer): void {
    const { about, head } = this;
    if (key[0] === KINDS.rows) this.rows.push(payload);
    if (key[0] === KINDS.parked) this.parked.push(decodeFirings(about.schema, payload));
    if (key[0] !== KINDS.queued) return;
    const taken = numberOf(key) === head.queued[0] ? head.taken : 0;
    this.queued.push(decodeFirings(about.schema, payload).slice(taken));
  }

  finish(): { snapshot: Snapshot; removed: Float64Array[] } {
    const { schema } = this.about;
    const { nextId, nextStamp } = this.head;
    const { tables, links, removed } = mergeRecords(schema, this.rows);
    applyIdentities(this.head, tables);
    const firings = [...this.parked, ...this.queued].flat();
    return {
      snapshot: { schema, ...metadataOf(this.about), nextId, nextStamp, tables, links, firings },
      removed,
    };
  }
}
