import { existsSync } from "node:fs";
import { RulewrightError } from "../../common/errors.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import type { Progress } from "../snapshot/snapshot-store.js";
import { SnapshotBuilder } from "./contents.js";
import { unlessCorrupt } from "./errors.js";
import type { Folder } from "./folder.js";
import { type FoundRecord, type TableLoss, tableLosses } from "./losses.js";
import { FIRST_DATA_PAGE, LEAF, PAGE_SIZE, type PageFile } from "./pages.js";
import { withFile } from "./read.js";
import { type About, decodeAbout, decodeJson, type Head, KEY_SIZE, keyOf, KINDS } from "./records.js";
import { payloadOf, SERIES, type Series, verifyChecksum } from "./records.js";
import { readMetas } from "./tree.js";

export interface Salvage {
  /** Its links and unique fields have not been checked. */
  readonly snapshot: Snapshot;
  /** If false, the snapshot may be of an earlier commit than the store's last. */
  readonly isLastCommit: boolean;
  /** How many records of each series that commit had, and how many of them are lost. */
  readonly records: Record<Series, { readonly total: number; readonly lost: number }>;
  readonly tables: readonly TableLoss[];
}

interface Version {
  readonly payload: Buffer;
  readonly transaction: number;
}

interface Findings {
  /** Every intact version of the two records that change. */
  readonly abouts: Version[];
  readonly heads: Version[];
  /** The numbered records, by their keys in hexadecimal. */
  readonly records: Map<string, FoundRecord>;
  lastTransaction?: number | undefined;
}

/** Reads a damaged store without its tree: every page is searched for records that match their checksum. */
export function salvage(folder: Folder, onProgress?: Progress): Salvage {
  const found: Findings = { abouts: [], heads: [], records: new Map() };
  if (existsSync(folder.data)) withFile(folder, (file) => search(file, found, onProgress));
  const { about, head, transaction } = latestCommit(found, folder);

  const builder = new SnapshotBuilder(about, head);
  const [parked, queued, rows] = SERIES.map((series) => {
    const [first, next] = head[series];
    return Array.from({ length: next - first }, (_, i): FoundRecord => {
      const key = keyOf(series, first + i);
      const record = found.records.get(key.toString("hex")) ?? { isIntact: false, payload: undefined };
      if (record.isIntact) builder.add(key, record.payload!);
      return record;
    });
  });
  const count = (records: FoundRecord[]): Salvage["records"][Series] => ({
    total: records.length,
    lost: records.filter(({ isIntact }) => !isIntact).length,
  });
  const { snapshot } = builder.finish();
  return {
    snapshot,
    isLastCommit: transaction === found.lastTransaction,
    records: { parked: count(parked), queued: count(queued), rows: count(rows) },
    tables: tableLosses(head, rows, snapshot),
  };
}

function latestCommit(found: Findings, folder: Folder): { about: About; head: Head; transaction: number } {
  const abouts = found.abouts.map(({ payload }) => decodeAbout(payload, folder.path));
  for (const { payload, transaction } of found.heads.sort((a, b) => b.transaction - a.transaction)) {
    const head = decodeJson<Head>(payload);
    const about = abouts.find(({ edition }) => edition === head.edition);
    if (about) return { about, head, transaction };
  }
  const message = `Nothing can be saved from ${folder.path}: its schema or the list of its records is gone. Restore a backup.`;
  throw new RulewrightError("store_corrupt", message);
}

function search(file: PageFile, found: Findings, onProgress: Progress | undefined): void {
  found.lastTransaction = unlessCorrupt(() => readMetas(file).latest.transaction);
  const pages = Math.floor(file.size / PAGE_SIZE);
  for (let number = FIRST_DATA_PAGE; number < pages; number++) {
    const page = unlessCorrupt(() => file.page(number));
    for (const node of page?.kind === LEAF ? page.nodes : []) {
      const { key } = node;
      const name = key.toString("hex");
      // Old copies of a page repeat its records.
      if (key.length !== KEY_SIZE || found.records.get(name)?.isIntact) continue;
      const value = unlessCorrupt(() => file.value(node, Infinity));
      if (!value) continue;
      const payload = payloadOf(value);
      const isIntact = unlessCorrupt(() => verifyChecksum(key, value)) !== undefined;
      const versions = key[0] === KINDS.about ? found.abouts : key[0] === KINDS.head && found.heads;
      if (!versions) found.records.set(name, { isIntact, payload });
      else if (isIntact) versions.push({ payload, transaction: page!.transaction });
    }
    onProgress?.(number + 1, pages);
  }
}
