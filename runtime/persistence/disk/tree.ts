// The B-trees of an LMDB file, as of one of its last two transactions.

import { assertIntact } from "./errors.js";
import {
  BRANCH,
  FIRST_DATA_PAGE,
  LEAF,
  META,
  overflowOf,
  PAGE_SIZE,
  type Page,
  type PageFile,
  wordAt,
} from "./pages.js";

const MAGIC = 0xbeefc0de;
const DATA_VERSION = 2;
const NO_ROOT = -1;
const CACHED_PAGES = 16;
const INTEGER_KEYS = 8;
/** The flags of the free tree are also those of the whole file. Only "not in a folder of its own" is set. */
const FILE_FLAGS = 0x4000;

interface Tree {
  readonly root: number;
  readonly depth: number;
  readonly entries: number;
  readonly compare: (a: Buffer, b: Buffer) => number;
}

export interface Meta {
  readonly transaction: number;
  readonly lastPage: number;
  readonly main: Tree;
  readonly free: Tree;
}

type Age = "latest" | "previous";

export type Visit = (key: Buffer, value: Buffer, transaction: number) => void;

/** The two meta pages take turns. LMDB would pass over a garbled one, and lose a commit without a word. */
export function readMetas(file: PageFile): Record<Age, Meta> {
  const metas = [0, 1].map((number) => parseMeta(file.read(number, PAGE_SIZE), number));
  const [previous, latest] = metas[0].transaction < metas[1].transaction ? metas : metas.toReversed();
  const alternate = latest.transaction === previous.transaction + 1 && metas[0].transaction % 2 === 0;
  assertIntact(alternate, "the two meta pages do not agree");
  return { previous, latest };
}

/** Changes with every commit. It checks nothing, so that it can tell a race from damage. */
export function metaBytes(file: PageFile): Buffer {
  return file.read(0, Math.min(file.size, FIRST_DATA_PAGE * PAGE_SIZE));
}

function parseMeta(bytes: Buffer, number: number): Meta {
  const isMeta = wordAt(bytes, 0) === number && bytes.readUInt16LE(18) === META;
  const isOurs = bytes.readUInt32LE(24) === MAGIC && bytes.readUInt32LE(28) === DATA_VERSION;
  const isPlain = wordAt(bytes, 32) === 0 && bytes.readUInt32LE(48) === PAGE_SIZE;
  const hasFlags = bytes.readUInt16LE(52) === (FILE_FLAGS | INTEGER_KEYS) && bytes.readUInt16LE(100) === 0;
  assertIntact(isMeta && isOurs && isPlain && hasFlags, "is not a meta page", number);
  const tree = (at: number, compare: Tree["compare"]): Tree => ({
    depth: bytes.readUInt16LE(at + 6),
    entries: wordAt(bytes, at + 32),
    root: wordAt(bytes, at + 40),
    compare,
  });
  return {
    free: tree(48, (a, b) => (a.length === 8 && b.length === 8 ? wordAt(a, 0) - wordAt(b, 0) : NaN)),
    main: tree(96, Buffer.compare),
    lastPage: wordAt(bytes, 144),
    transaction: wordAt(bytes, 152),
  };
}

/** One committed state of a file. */
export class TreeReader {
  readonly meta: Meta;
  /** The first pages that were read. They lead to the head, and are the first that a writer reuses. */
  private readonly cache = new Map<number, Page>();

  constructor(
    private readonly file: PageFile,
    age: Age,
  ) {
    const metas = readMetas(file);
    this.meta = metas[age];
    // A garbled number can make the latest state pass for the previous one. The root page tells which it is.
    for (const { main, transaction } of new Set([metas.previous, this.meta])) {
      if (main.root === NO_ROOT) continue;
      assertIntact(
        this.page(main.root).transaction === transaction,
        "is not from the right commit",
        main.root,
      );
    }
  }

  /** Visits the entries from `low` up to but not including `high`, in order. */
  scan(low: Buffer, high: Buffer, visit: Visit): void {
    this.walk(this.meta.main, visit, () => {}, [low, high]);
  }

  /** Visits every entry, and checks all that LMDB relies on when it writes. */
  audit(visit: Visit): void {
    const { main, free, lastPage } = this.meta;
    const used = new Uint8Array(Math.ceil(this.file.size / PAGE_SIZE));
    const use = (page: number): void =>
      assertIntact(used[page]++ === 0, "is used twice, or is missing", page);
    const lists: Buffer[] = [];
    this.walk(main, visit, use);
    this.walk(free, (_, list) => lists.push(list), use);

    let freePages = 0;
    for (const [first, count] of lists.flatMap(freeRuns)) {
      const isInFile = first >= FIRST_DATA_PAGE && first + count - 1 <= lastPage;
      assertIntact(
        isInFile && !used.subarray(first, first + count).includes(1),
        "the list of free pages is garbled",
      );
      freePages += count;
    }
    // Pages at the end may have been freed before they were ever written.
    assertIntact(lastPage < 2 * used.length + freePages, "the count of pages is garbled");
  }

  private page(number: number): Page {
    const page = this.cache.get(number) ?? this.file.page(number);
    if (this.cache.size < CACHED_PAGES) this.cache.set(number, page);
    return page;
  }

  private walk(tree: Tree, visit: Visit, use: (page: number) => void, range?: [Buffer, Buffer]): void {
    const { file, meta } = this;
    const { compare } = tree;
    const claim = (first: number, count: number): void => {
      assertIntact(first >= FIRST_DATA_PAGE && first + count - 1 <= meta.lastPage, "is out of range", first);
      for (let page = first; page < first + count; page++) use(page);
    };
    let entries = 0;

    const descend = (number: number, depth: number, newest: number, low?: Buffer, high?: Buffer): void => {
      const { kind, nodes, transaction } = this.page(number);
      claim(number, 1);
      const fits = kind === (depth === tree.depth ? LEAF : BRANCH) && depth <= 32;
      assertIntact(fits && transaction > 0 && transaction <= newest, "does not belong in its place", number);
      nodes.forEach((node, i) => {
        // The first key of a branch stands for its lower bound, whatever it holds.
        const key = kind === BRANCH && i === 0 ? low : node.key;
        const next = nodes[i + 1]?.key ?? high;
        const isInOrder = !key || ((!low || compare(low, key) <= 0) && (!next || compare(key, next) < 0));
        assertIntact(isInOrder, "has keys out of order", number);
        if (range && key && compare(key, range[1]) >= 0) return;
        if (kind === BRANCH) {
          if (!range || !next || compare(next, range[0]) > 0)
            descend(node.number, depth + 1, newest, key, next);
        } else if (!range || compare(node.key, range[0]) >= 0) {
          const value = file.value(node, newest);
          if (node.isBig) claim(...overflowOf(node));
          entries++;
          visit(node.key, value, transaction);
        }
      });
    };

    if (tree.root !== NO_ROOT) descend(tree.root, 1, meta.transaction);
    const isWhole = entries === tree.entries && (tree.root !== NO_ROOT || tree.depth === 0);
    assertIntact(range !== undefined || isWhole, "the count of entries is wrong");
  }
}

/** A list is a count, then page numbers. A negative number is the length of a run that starts at the next. */
function freeRuns(list: Buffer): [first: number, count: number][] {
  const length = list.length >= 8 ? wordAt(list, 0) : -1;
  assertIntact(length >= 0 && (length + 1) * 8 <= list.length, "the list of free pages is garbled");
  const runs: [number, number][] = [];
  for (let i = 1; i <= length; i++) {
    const entry = wordAt(list, i * 8);
    if (entry > 0) runs.push([entry, 1]);
    if (entry >= 0) continue;
    assertIntact(++i * 8 + 8 <= list.length, "the list of free pages is garbled");
    runs.push([wordAt(list, i * 8), -entry]);
  }
  return runs;
}
