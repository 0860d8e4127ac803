import type { Snapshot, PendingFiring } from "../snapshot/snapshot.js";
import type { Progress } from "../snapshot/snapshot-store.js";

import { CorruptionError, assertIntact } from "./errors.js";
import { mergeRecords } from "./merge.js";
import type { PageFile } from "./pages.js";
import { thisProcess } from "./processes.js";
import { type About, applyIdentities, decodeAbout, decodeFirings, decodeJson, type Head } from "./records.js";
import { keyOf, type Kind, KINDS, numberOf, SERIES, verifyChecksum } from "./records.js";
import { TreeReader, type Visit } from "./tree.js";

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

export interface ReadOptions {
  /** The head of an earlier read. Only what has changed since is read, if the log still reaches back to it. */
  readonly since?: Head | undefined;
  /** Checks the whole file, as has to be done before LMDB may write to it. */
  readonly audit?: boolean;
  readonly onProgress?: Progress | undefined;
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
    const { schema, databases, rulesets } = this.about;
    const { nextId, nextStamp } = this.head;
    const { tables, links, removed } = mergeRecords(schema, this.rows);
    applyIdentities(this.head, tables);
    const firings = [...this.parked, ...this.queued].flat();
    return { snapshot: { schema, databases, rulesets, nextId, nextStamp, tables, links, firings }, removed };
  }
}

export function readContents(file: PageFile, folder: string, options: ReadOptions): Contents {
  try {
    return readTree(new TreeReader(file, "latest"), folder, options);
  } catch (error) {
    if (!(error instanceof CorruptionError && mayBeTorn(file))) throw error;
    return { ...readTree(new TreeReader(file, "previous"), folder, options), isTorn: true };
  }
}

/** Whether the machine has restarted under a writer that flushed once for each commit. See `DataFile`. */
function mayBeTorn(file: PageFile): boolean {
  try {
    const { boot } = decodeJson<Head>(readSingleRecord(new TreeReader(file, "previous"), "head").payload);
    return boot !== "" && boot !== thisProcess().boot;
  } catch (error) {
    if (error instanceof CorruptionError) return false;
    throw error;
  }
}

function readTree(tree: TreeReader, folder: string, options: ReadOptions): Contents {
  const { transaction } = tree.meta;
  const about = decodeAbout(readSingleRecord(tree, "about").payload, folder);
  const last = readSingleRecord(tree, "head");
  const head = decodeJson<Head>(last.payload);
  assertIntact(
    last.transaction === transaction && head.edition === about.edition,
    "the head record is stale",
  );

  const { since, audit, onProgress } = options;
  const isPartial = since?.edition === head.edition && since.rows[1] >= head.rows[0];
  const wanted = SERIES.flatMap((kind) => {
    if (isPartial) return kind === "rows" ? [{ kind, next: since.rows[1], end: head.rows[1] }] : [];
    return [{ kind, next: head[kind][0], end: head[kind][1] }];
  });
  const total = wanted.reduce((sum, { next, end }) => sum + end - next, 0);

  const builder = new SnapshotBuilder(about, head);
  let done = 0;
  const visit: Visit = (key, value) => {
    const payload = verifyChecksum(key, value);
    const series = wanted.find(({ kind }) => KINDS[kind] === key[0]);
    if (!series) return;
    assertIntact(numberOf(key) === series.next++, "a record is missing");
    builder.add(key, payload);
    onProgress?.(++done, total);
  };
  if (audit) tree.audit(visit);
  else for (const { kind, next, end } of wanted) tree.scan(keyOf(kind, next), keyOf(kind, end), visit);
  assertIntact(
    wanted.every(({ next, end }) => next === end),
    "a record is missing",
  );

  const { snapshot, removed } = builder.finish();
  return { about, head, transaction, snapshot, ...(isPartial && { removed }) };
}

function readSingleRecord(tree: TreeReader, kind: Kind): { payload: Buffer; transaction: number } {
  const found: { payload: Buffer; transaction: number }[] = [];
  tree.scan(keyOf(kind), keyOf(kind, 1), (key, value, transaction) =>
    found.push({ payload: verifyChecksum(key, value), transaction }),
  );
  assertIntact(found.length === 1, `the ${kind} record is missing`);
  return found[0];
}
