import type { Progress } from "../snapshot/snapshot-store.js";
import { type Contents, SnapshotBuilder } from "./contents.js";
import { assertIntact } from "./errors.js";
import { type About, decodeAbout, decodeJson, type Head, keyOf, type Kind, KINDS } from "./records.js";
import { numberOf, type Range, SERIES, type Series, verifyChecksum } from "./records.js";
import type { TreeReader, Visit } from "./tree.js";

export interface ReadOptions {
  /** The head of an earlier read. Only what has changed since is read, if the log still reaches back to it. */
  readonly since?: Head | undefined;
  /** Checks the whole file, as has to be done before LMDB may write to it. */
  readonly audit?: boolean;
  readonly onProgress?: Progress | undefined;
}

/** The commit whose records are being collected. */
interface Target extends Pick<Contents, "about" | "head" | "transaction"> {
  readonly isPartial: boolean;
  readonly series: readonly WantedSeries[];
}

interface WantedSeries {
  readonly kind: Series;
  readonly range: Range;
  /** Those that have been read so far, from the start of the range. */
  readonly payloads: Buffer[];
}

/**
 * Collects the records of one commit, in as many attempts as it takes.
 *
 * A commit is its head and the numbered records that the head lists. Such a record never changes, and its
 * checksum covers its key, so it can be taken from the tree of any later commit that still has it. An attempt
 * that a writer interrupts therefore keeps what it has read, and the next one goes on from there.
 */
export class RecordCollector {
  private about: About | undefined;
  private target: Target | undefined;

  constructor(
    private readonly folder: string,
    private readonly options: ReadOptions,
  ) {}

  /** Throws `CorruptionError` if the tree is damaged, or if a writer has reused its pages. */
  collect(tree: TreeReader): void {
    const mustAudit = this.options.audit && !this.target;
    const { series } = (this.target = this.chooseTarget(tree));
    const total = series.reduce((sum, { range }) => sum + range[1] - range[0], 0);
    let done = series.reduce((sum, { payloads }) => sum + payloads.length, 0);
    const visit: Visit = (key, value) => {
      const payload = verifyChecksum(key, value);
      const wanted = series.find(({ kind }) => KINDS[kind] === key[0]);
      if (!wanted) return;
      assertIntact(numberOf(key) === nextNumber(wanted), "a record is missing");
      wanted.payloads.push(payload);
      this.options.onProgress?.(++done, total);
    };
    if (mustAudit) tree.audit(visit);
    for (const wanted of series) {
      const { kind, range } = wanted;
      if (!mustAudit && !isComplete(wanted))
        tree.scan(keyOf(kind, nextNumber(wanted)), keyOf(kind, range[1]), visit);
      assertIntact(isComplete(wanted), "a record is missing");
    }
  }

  /** Decodes the records, once `collect` has returned. */
  finish(): Contents {
    const { about, head, transaction, isPartial, series } = this.target!;
    const builder = new SnapshotBuilder(about, head);
    for (const { kind, range, payloads } of series)
      payloads.forEach((payload, i) => builder.add(keyOf(kind, range[0] + i), payload));
    const { snapshot, removed } = builder.finish();
    return { about, head, transaction, snapshot, ...(isPartial && { removed }) };
  }

  /** Stays with the same commit for as long as possible, since a slow reader would never catch the latest. */
  private chooseTarget(tree: TreeReader): Target {
    const { about, head } = this.readLatest(tree);
    const earlier = this.target?.about.edition === about.edition ? this.target : undefined;
    const isAvailable = (wanted: WantedSeries): boolean =>
      isComplete(wanted) || nextNumber(wanted) >= head[wanted.kind][0];
    if (earlier?.series.every(isAvailable)) return earlier;

    const { since } = this.options;
    const isPartial =
      since?.edition === head.edition && since.rows[1] >= head.rows[0] && since.rows[1] <= head.rows[1];
    const series = (isPartial ? (["rows"] as const) : SERIES).map((kind): WantedSeries => {
      const range: Range = isPartial ? [since.rows[1], head.rows[1]] : head[kind];
      const known = earlier?.series.find((wanted) => wanted.kind === kind && wanted.range[0] <= range[0]);
      return { kind, range, payloads: known?.payloads.slice(range[0] - known.range[0]) ?? [] };
    });
    return { about, head, transaction: tree.meta.transaction, isPartial, series };
  }

  private readLatest(tree: TreeReader): Pick<Contents, "about" | "head"> {
    const readAbout = (): About => decodeAbout(readSingleRecord(tree, "about").payload, this.folder);
    // The about record comes first, since it says whether this version can read the head.
    this.about ??= readAbout();
    const { payload, transaction } = readSingleRecord(tree, "head");
    const head = decodeJson<Head>(payload);
    if (head.edition !== this.about.edition) this.about = readAbout();
    const isCurrent = transaction === tree.meta.transaction && head.edition === this.about.edition;
    assertIntact(isCurrent, "the head record is stale");
    return { about: this.about, head };
  }
}

function nextNumber({ range, payloads }: WantedSeries): number {
  return range[0] + payloads.length;
}

function isComplete(wanted: WantedSeries): boolean {
  return nextNumber(wanted) === wanted.range[1];
}

export function readSingleRecord(tree: TreeReader, kind: Kind): { payload: Buffer; transaction: number } {
  const found: { payload: Buffer; transaction: number }[] = [];
  tree.scan(keyOf(kind), keyOf(kind, 1), (key, value, transaction) =>
    found.push({ payload: verifyChecksum(key, value), transaction }),
  );
  assertIntact(found.length === 1, `the ${kind} record is missing`);
  return found[0];
}
