// Lists of numbers, 64-bit integers and strings, as bytes. The reader has to know each list's length.

import { assertIntact } from "./errors.js";

/** A list of numbers starts with the width of each, in bytes. Width 0 means that all are zero. */
type Width = 0 | 1 | 4 | 8;

const [UTF8, UTF16] = [0, 1];
const MAX_JOINED_LENGTH = 2 ** 20;
/** Node cannot decode more than 512 MB of UTF-8 at once, however few characters that is. */
const MAX_UTF8_SIZE = 2 ** 28;
/** Node's functions on buffers count bytes in 31 bits. */
const MAX_RECORD_SIZE = 2 ** 31 - 2 ** 16;
const MAX_SPARE_SIZE = 2 ** 24;
const LONE_SURROGATE = /\p{Surrogate}/u;

export class ByteWriter {
  private bytes = Buffer.allocUnsafe(256);
  private view = viewOf(this.bytes);
  private length = 0;

  count(count: number): void {
    const at = this.take(4);
    this.view.setUint32(at, count, true);
  }

  numbers(values: readonly number[]): void {
    const width = widthOf(values);
    let at = this.take(1 + width * values.length);
    const { view } = this;
    view.setUint8(at++, width);
    if (width === 1) for (let i = 0; i < values.length; i++) view.setUint8(at + i, values[i]);
    if (width === 4) for (let i = 0; i < values.length; i++) view.setInt32(at + i * 4, values[i], true);
    if (width === 8) for (let i = 0; i < values.length; i++) view.setFloat64(at + i * 8, values[i], true);
  }

  bigints(values: readonly bigint[]): void {
    const at = this.take(8 * values.length);
    values.forEach((value, i) => this.view.setBigUint64(at + i * 8, value, true));
  }

  /**
   * Joins the strings, since each call into the encoder costs more than a short string does. A text that is too
   * long to be decoded in one piece is written in UTF-16, in which the lengths say where each string starts.
   */
  strings(values: readonly string[]): void {
    const lengths = values.map(({ length }) => length);
    const units = lengths.reduce((sum, length) => sum + length, 0);
    const pieces = units > MAX_JOINED_LENGTH ? values : [values.join("")];
    const utf8Size = pieces.reduce((sum, piece) => sum + Buffer.byteLength(piece), 0);
    const isUtf8 = utf8Size <= MAX_UTF8_SIZE && !pieces.some((piece) => LONE_SURROGATE.test(piece));
    const size = isUtf8 ? utf8Size : 2 * units;
    this.numbers(lengths);
    this.count(isUtf8 ? UTF8 : UTF16);
    this.count(size);
    let at = this.take(size);
    for (const piece of pieces)
      at += this.bytes.write(piece, at, this.length - at, isUtf8 ? "utf8" : "utf16le");
  }

  finish(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  private take(size: number): number {
    const at = this.length;
    this.length += size;
    if (this.length > this.bytes.length) {
      if (this.length > MAX_RECORD_SIZE) throw new Error("a row takes more than 2 GB.");
      const spare = Math.min(3 * this.bytes.length, MAX_SPARE_SIZE);
      const wider = Buffer.allocUnsafe(Math.min(this.length + spare, MAX_RECORD_SIZE));
      this.bytes.copy(wider, 0, 0, at);
      this.view = viewOf((this.bytes = wider));
    }
    return at;
  }
}

export class ByteReader {
  private readonly view: DataView;
  private at = 0;

  constructor(private readonly bytes: Buffer) {
    this.view = viewOf(bytes);
  }

  count(): number {
    return this.view.getUint32(this.take(4), true);
  }

  numbers(count: number): number[] {
    const { view } = this;
    const width = view.getUint8(this.take(1));
    const at = this.take(width * count);
    const values = new Array<number>(count);
    if (width === 0) values.fill(0);
    if (width === 1) for (let i = 0; i < count; i++) values[i] = view.getUint8(at + i);
    if (width === 4) for (let i = 0; i < count; i++) values[i] = view.getInt32(at + i * 4, true);
    if (width === 8) for (let i = 0; i < count; i++) values[i] = view.getFloat64(at + i * 8, true);
    return values;
  }

  bigints(count: number, isSigned: boolean): bigint[] {
    const { view } = this;
    const at = this.take(8 * count);
    const values = new Array<bigint>(count);
    for (let i = 0; i < count; i++) {
      values[i] = isSigned ? view.getBigInt64(at + i * 8, true) : view.getBigUint64(at + i * 8, true);
    }
    return values;
  }

  strings(count: number): string[] {
    const lengths = this.numbers(count);
    const encoding = this.count();
    let at = this.take(this.count());
    if (encoding === UTF16)
      return lengths.map((length) => this.bytes.toString("utf16le", at, (at += 2 * length)));
    const text = this.bytes.toString("utf8", at, this.at);
    let end = 0;
    return lengths.map((length) => text.slice(end, (end += length)));
  }

  private take(size: number): number {
    assertIntact(this.at + size <= this.bytes.length, "a record of rows ends too soon");
    return (this.at += size) - size;
  }
}

function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function widthOf(values: readonly number[]): Width {
  let bits = 0;
  for (let i = 0; i < values.length; i++) {
    if (!Object.is(values[i] | 0, values[i])) return 8;
    bits |= values[i];
  }
  return bits === 0 ? 0 : bits >>> 8 === 0 ? 1 : 4;
}
