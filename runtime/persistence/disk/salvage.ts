import { existsSync } from "node:fs";
import { RulewrightError } from "../../common/errors.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import type { Progress } from "../snapshot/snapshot-store.js";
import { SnapshotBuilder } from "./contents.js";
import { CorruptionError } from "./errors.js";
import type { Folder } from "./folder.js";
import { FIRST_DATA_PAGE, LEAF, PAGE_SIZE, type PageFile } from "./pages.js";
import { withFile } from "./read.js";
import {
  decodeAbout,
  decodeJson,
  type Head,
  KEY_SIZE,
  keyOf,
  KINDS,
  SERIES,
  verifyChecksum,
} from "./records.js";

interface Found {
  readonly key: Buffer;
  readonly payload: Buffer;
  readonly transaction: number;
}

/**
 * Reads a damaged store without its tree: every page is searched for records that match their checksum.
 * What the result may lack is added to `notes`. Its links and unique fields are not checked.
 */
export function salvage(folder: Folder, notes: string[], onProgress?: Progress): Snapshot {
  const found = existsSync(folder.data) ? withFile(folder, (file) => search(file, onProgress)) : [];
  const newestFirst = found.sort((a, b) => b.transaction - a.transaction);
  const ofKind = (kind: number): Buffer[] =>
    newestFirst.filter(({ key }) => key[0] === kind).map((r) => r.payload);
  const abouts = ofKind(KINDS.about).map((payload) => decodeAbout(payload, folder.path));
  const aboutOf = (head: Head): (typeof abouts)[0] | undefined =>
    abouts.find((a) => a.edition === head.edition);
  const head = ofKind(KINDS.head)
    .map(decodeJson<Head>)
    .find(aboutOf);
  if (!head) {
    const message = `Nothing can be saved from ${folder.path}: its schema or the list of its records is gone. Restore a backup.`;
    throw new RulewrightError("store_corrupt", message);
  }

  const payloads = new Map(found.map(({ key, payload }) => [key.toString("hex"), payload]));
  const builder = new SnapshotBuilder(aboutOf(head)!, head);
  notes.push(
    "The store was damaged. This is the latest commit of which a trace was left; later ones may be lost.",
  );
  for (const series of SERIES) {
    const [first, next] = head[series];
    let missing = 0;
    for (let number = first; number < next; number++) {
      const payload = payloads.get(keyOf(series, number).toString("hex"));
      if (payload) builder.add(keyOf(series, number), payload);
      else missing++;
    }
    const effect =
      series === "rows"
        ? "rows may be missing, out of date or back after their removal"
        : "some rules will not fire";
    if (missing > 0) notes.push(`${missing} of ${next - first} records are lost, so ${effect}.`);
  }
  return builder.finish().snapshot;
}

function search(file: PageFile, onProgress: Progress | undefined): Found[] {
  const found: Found[] = [];
  const seen = new Set<string>();
  const pages = Math.floor(file.size / PAGE_SIZE);
  for (let number = FIRST_DATA_PAGE; number < pages; number++) {
    const page = unlessCorrupt(() => file.page(number));
    for (const node of page?.kind === LEAF ? page.nodes : []) {
      const { key } = node;
      // Old copies of a page repeat its records. Only the head and the about record ever change.
      const isFixed = key[0] !== KINDS.head && key[0] !== KINDS.about;
      if (key.length !== KEY_SIZE || (isFixed && seen.has(key.toString("hex")))) continue;
      const payload = unlessCorrupt(() => verifyChecksum(key, file.value(node, Infinity)));
      if (!payload) continue;
      seen.add(key.toString("hex"));
      found.push({ key, payload, transaction: page!.transaction });
    }
    onProgress?.(number + 1, pages);
  }
  return found;
}

function unlessCorrupt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof CorruptionError) return undefined;
    throw error;
  }
}
