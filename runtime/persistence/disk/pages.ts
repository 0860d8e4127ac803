// Reads an LMDB file with plain reads, and checks each page on the way. LMDB itself trusts its memory map,
// so a short file would end the process with SIGBUS, and a garbled one with SIGSEGV.

import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { assertIntact } from "./errors.js";

/** Stores are made with this page size on every system. */
export const PAGE_SIZE = 4096;
export const FIRST_DATA_PAGE = 2;
export const [BRANCH, LEAF, OVERFLOW, META] = [1, 2, 4, 8];
const HEADER = 24;
const NODE_HEADER = 8;
/** A node's flag for a value in overflow pages, and the size of the reference to them. */
const [BIG, REFERENCE] = [1, 24];

export interface Page {
  readonly number: number;
  readonly bytes: Buffer;
  readonly kind: number;
  /** The transaction that wrote it. */
  readonly transaction: number;
  readonly nodes: readonly Node[];
}

export interface Node {
  readonly key: Buffer;
  /** In a branch, the child's page. In a leaf, the size of the value. */
  readonly number: number;
  /** In a leaf: the value, or where its overflow pages are. */
  readonly data: Buffer;
  readonly isBig: boolean;
}

/** A 64-bit number. Only damage makes one too large to be exact. */
export function wordAt(bytes: Buffer, at: number): number {
  return bytes.readUInt32LE(at) + bytes.readInt32LE(at + 4) * 2 ** 32;
}

export class PageFile {
  private readonly descriptor: number;
  /** Another process may be adding to the file, so this is asked again before a read is refused. */
  private knownSize = 0;

  constructor(path: string) {
    this.descriptor = openSync(path, "r");
  }

  get size(): number {
    return (this.knownSize = fstatSync(this.descriptor).size);
  }

  close(): void {
    closeSync(this.descriptor);
  }

  read(page: number, length: number): Buffer {
    const start = page * PAGE_SIZE;
    const fits = start >= 0 && (start + length <= this.knownSize || start + length <= this.size);
    assertIntact(fits, "lies past the end of the file, which may have been cut short", page);
    const bytes = Buffer.allocUnsafe(length);
    for (let done = 0; done < length;) {
      const count = readSync(this.descriptor, bytes, done, Math.min(length - done, 2 ** 30), start + done);
      assertIntact(count > 0, "lies past the end of the file", page);
      done += count;
    }
    return bytes;
  }

  /** A branch or a leaf whose nodes lie within it, end to end. */
  page(number: number): Page {
    const bytes = this.read(number, PAGE_SIZE);
    // A read that overlaps a write can get the old header, with its transaction id, and the new entries.
    assertIntact(
      this.read(number, HEADER).equals(bytes.subarray(0, HEADER)),
      "changed while it was read",
      number,
    );
    const [kind, lower, upper] = [bytes.readUInt16LE(18), bytes.readUInt16LE(20), bytes.readUInt16LE(22)];
    const isTreePage = wordAt(bytes, 0) === number && (kind === BRANCH || kind === LEAF);
    const hasBounds = lower > 0 && lower % 2 === 0 && lower <= upper && upper < PAGE_SIZE - HEADER;
    assertIntact(isTreePage && hasBounds, "has a garbled header", number);

    const nodes: Node[] = [];
    const ends = new Map<number, number>();
    for (let pointer = HEADER; pointer < HEADER + lower; pointer += 2) {
      const start = HEADER + bytes.readUInt16LE(pointer);
      assertIntact(start + NODE_HEADER <= PAGE_SIZE, "points outside itself", number);
      const [low, flags] = [bytes.readUInt32LE(start), bytes.readUInt16LE(start + 4)];
      const middle = start + NODE_HEADER + bytes.readUInt16LE(start + 6);
      const end = middle + (kind === BRANCH ? 0 : flags === BIG ? REFERENCE : low);
      assertIntact(end <= PAGE_SIZE && (kind === BRANCH || flags <= BIG), "has a garbled entry", number);
      ends.set(start, end + (end % 2));
      nodes.push({
        key: bytes.subarray(start + NODE_HEADER, middle),
        number: kind === BRANCH ? low + flags * 2 ** 32 : low,
        data: bytes.subarray(middle, end),
        isBig: kind === LEAF && flags === BIG,
      });
    }
    let end: number | undefined = HEADER + upper;
    for (let i = 0; i < nodes.length && end !== undefined; i++) end = ends.get(end);
    assertIntact(end === PAGE_SIZE, "has entries that overlap", number);
    return { number, bytes, kind, transaction: wordAt(bytes, 8), nodes };
  }

  /** The value of a leaf's node, which was written no later than `transaction`. */
  value(node: Node, transaction: number): Buffer {
    if (!node.isBig) return node.data;
    const [first, count] = overflowOf(node);
    const bytes = this.read(first, HEADER + node.number);
    const isOverflow = wordAt(bytes, 0) === first && bytes.readUInt16LE(18) === OVERFLOW;
    const isWhole = bytes.readUInt32LE(20) === count && count * PAGE_SIZE >= bytes.length;
    const isOld = [bytes, node.data].every((each) => wordAt(each, 8) >= 0 && wordAt(each, 8) <= transaction);
    assertIntact(isOverflow && isWhole && isOld, "has a garbled header", first);
    return bytes.subarray(HEADER);
  }
}

export function overflowOf({ data }: Node): [first: number, count: number] {
  return [wordAt(data, 0), wordAt(data, 16)];
}
