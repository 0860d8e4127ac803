import { randomUUID } from "node:crypto";
import type { SchemaDefinition } from "../../tables/definition.js";
import { childEnds, type Snapshot, type PendingFiring } from "../snapshot/snapshot.js";
import { formatOf, type Metadata, metadataOf } from "../snapshot/metadata.js";
import type { Progress } from "../snapshot/snapshot-store.js";
import { type RowBatch, encodeBatch, sliceBatch } from "./row-batch.js";
import { type About, encodeFirings, encodeIdentities, encodeJson, type Head } from "./records.js";
import { keyOf, type Kind, addChecksum, SERIES, type Series } from "./records.js";
import { firingSize, NUMBER_SIZE, RECORD_OVERHEAD, RowSizeEstimator } from "./row-size-estimator.js";

/** LMDB needs a run of free pages for each record, and long runs are scarce. */
const RECORD_LIMIT = 128 * 1024;

interface Run {
  readonly start: number;
  end: number;
  size: number;
}

/** An open write transaction. */
export interface RecordSink {
  put(key: Buffer, value: Buffer): void;
  remove(key: Buffer): void;
}

export function emptyHead(): Head {
  const counters = { edition: "", nextId: 1, nextStamp: 1, identities: [], taken: 0, weight: 0, boot: "" };
  return { ...counters, parked: [1, 1], queued: [1, 1], rows: [1, 1] };
}

/** Adds and drops records, and keeps the head in step with them. */
export class RecordLog {
  private estimators: RowSizeEstimator[] = [];

  constructor(
    private readonly sink: RecordSink,
    readonly head: Head,
    private schema: SchemaDefinition,
  ) {}

  estimator(table: number): RowSizeEstimator {
    return (this.estimators[table] ??= new RowSizeEstimator(this.schema, table));
  }

  /** Replaces everything. */
  rewrite(snapshot: Snapshot, onProgress?: Progress): void {
    const { schema, nextId, nextStamp, tables, links } = snapshot;
    const identities = encodeIdentities(tables.map((table) => table.identities));
    for (const series of SERIES) this.drop(series);
    Object.assign(this.head, { nextId, nextStamp, identities, taken: 0, weight: 0 });
    [this.schema, this.estimators] = [schema, []];
    this.setMetadata(snapshot);

    const total = tables.reduce((sum, { ids }) => sum + ids.length, 0);
    let done = 0;
    tables.forEach((rows, table) => {
      const own = childEnds(schema, schema.tables[table].name).map((i) => links[i]);
      this.addRows({ ...rows, table, links: own, removed: [] }, (count) =>
        onProgress?.((done += count), total),
      );
    });
    this.setRowCounts(tables.map(({ ids }) => ids.length));
    this.addFirings("parked", snapshot.firings);
  }

  /** Starts a new edition, since readers keep the about record of the one that they know. */
  setMetadata(metadata: Metadata): void {
    const edition = (this.head.edition = randomUUID());
    const about: About = {
      format: formatOf({ ...metadata, schema: this.schema }),
      edition,
      schema: this.schema,
      ...metadataOf(metadata),
    };
    this.put("about", 0, encodeJson(about));
  }

  addRows(batch: RowBatch, onRecord?: (rows: number) => void): void {
    const { ids, fields, removed } = batch;
    if (ids.length + removed.length === 0) return;
    const estimator = this.estimator(batch.table);
    const valueOf = (field: number, row: number): RowBatch["fields"][0][0] => fields[field][row];
    this.head.weight += removed.length * NUMBER_SIZE;
    for (const { start, end, size } of splitBySize(ids.length, (row) => estimator.estimate(valueOf, row))) {
      this.put("rows", this.head.rows[1]++, encodeBatch(this.schema, sliceBatch(batch, start, end)));
      this.head.weight += size + RECORD_OVERHEAD;
      onRecord?.(end - start);
    }
  }

  /** Gives the number of firings in each record that it wrote. */
  addFirings(series: "parked" | "queued", firings: readonly PendingFiring[]): number[] {
    if (firings.length === 0) return [];
    return splitBySize(firings.length, (i) => firingSize(firings[i])).map(({ start, end }) => {
      this.put(series, this.head[series][1]++, encodeFirings(firings.slice(start, end)));
      return end - start;
    });
  }

  /** Drops the records of a series that are numbered below `end`. */
  drop(series: Series, end = this.head[series][1]): void {
    const range = this.head[series];
    while (range[0] < end) this.sink.remove(keyOf(series, range[0]++));
  }

  /** To be called after a commit's last `addRows`. */
  setRowCounts(rows: readonly number[]): void {
    this.head.counts = { next: this.head.rows[1], rows };
  }

  writeHead(): void {
    this.put("head", 0, encodeJson(this.head));
  }

  private put(kind: Kind, number: number, payload: Buffer): void {
    const key = keyOf(kind, number);
    this.sink.put(key, addChecksum(key, payload));
  }
}

/** Divides `count` items into at least one run. Only a run of one item is larger than a record should be. */
function splitBySize(count: number, sizeOf: (item: number) => number): Run[] {
  const runs: Run[] = [{ start: 0, end: 0, size: 0 }];
  for (let item = 0, run = runs[0]; item < count; item++) {
    const size = sizeOf(item);
    if (item > run.start && run.size + size > RECORD_LIMIT)
      runs.push((run = { start: item, end: item, size: 0 }));
    run.end++;
    run.size += size;
  }
  return runs;
}
