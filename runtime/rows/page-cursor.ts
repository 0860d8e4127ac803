// The text that says where a page ended: `check-stamp-value-value`, in characters that a URL leaves alone.
// The check covers the table and the order too. It catches mistakes and is no signature, since a forged cursor can
// only start a page somewhere else among the same rows.

import { RulewrightError } from "../common/errors.js";
import { show } from "../common/show.js";
import type { Slot } from "../tables/arrays.js";
import type { Table } from "../tables/table.js";
import { isMissing } from "../tables/value-order.js";
import { comparand } from "./operand.js";
import { compareWith, type Position, type SortKey, type Source } from "./query.js";

/** Longer strings are cut, if a shorter one lies between the two pages. */
const LONGEST_STRING = 32;
const SPECIAL = /[^A-Za-z0-9]/g;
const ESCAPE = /__([0-9a-f]{4})|_([0-9a-f]{2})/g;

/** @param last the last row of a page, and `next` the row that follows it */
export function encodeCursor(source: Source, keys: readonly SortKey[], last: Slot, next: Slot): string {
  const stamp = source.stampOf(last);
  if (source.isOldestFirst) source.table.tableSet.reads?.rowId(stamp);
  let body = String(stamp);
  for (const value of valuesBetween(keys, last, next)) body += `-${encodeValue(value)}`;
  return `${checkOf(source.table, keys, body, 0)}-${body}`;
}

/** Throws unless `encodeCursor` could have given the text, for this table and these keys. */
export function decodeCursor(table: Table, keys: readonly SortKey[], text: unknown): Position {
  const position = typeof text === "string" ? parse(table, keys, text) : undefined;
  if (position) return position;
  throw new RulewrightError(
    "invalid_argument",
    `${show(text)} is no cursor for ${table.name} rows in this order. As "after", pass the "next" of the page before, or nothing for the first page.`,
  );
}

function parse(table: Table, keys: readonly SortKey[], text: string): Position | undefined {
  const parts = text.split("-", keys.length + 3);
  if (parts.length !== keys.length + 2 || parts[0] !== checkOf(table, keys, text, parts[0].length + 1))
    return undefined;
  const stamp = Number(parts[1]);
  const values = keys.map((key, i) => valueFor(table, key, parts[i + 2]));
  return Number.isSafeInteger(stamp) && stamp > 0 && !values.includes(undefined)
    ? { values, stamp }
    : undefined;
}

function valuesBetween(keys: readonly SortKey[], last: Slot, next: Slot): readonly unknown[] {
  const values = keys.map(({ read }) => read(last));
  for (let at = 0; at < keys.length; at++) {
    const value = values[at];
    if (typeof value !== "string" || keys[at].field.type !== "string") continue;
    for (let length = LONGEST_STRING; length < value.length; length *= 2) {
      const cut = value.slice(0, length) + (keys[at].isDescending ? "" : "\uffff");
      const position = {
        values: values.map((whole, i) => (i < at ? whole : i === at ? cut : null)),
        stamp: 0,
      };
      const sideOf = (slot: Slot): number => compareWith(keys, keys.length, slot, position);
      if (sideOf(last) < 0 && sideOf(next) > 0) return position.values;
    }
  }
  return values;
}

function encodeValue(value: unknown): string {
  if (isMissing(value)) return "";
  if (typeof value === "boolean") return value ? "t" : "f";
  if (typeof value === "number" && value >= 0 && Number.isSafeInteger(value)) return `n${value}`;
  const tag = typeof value === "string" ? "s" : typeof value === "bigint" ? "i" : "n";
  return tag + String(value).replace(SPECIAL, escape);
}

function escape(character: string): string {
  const digits = character.charCodeAt(0).toString(16);
  return digits.length <= 2 ? `_${digits.padStart(2, "0")}` : `__${digits.padStart(4, "0")}`;
}

/** `undefined` if the text is no value of the key's field. */
function valueFor(table: Table, { field }: SortKey, part: string): unknown {
  if (part === "") return null;
  try {
    return comparand(table.definition, field, decodeValue(part));
  } catch {
    return undefined;
  }
}

function decodeValue(part: string): unknown {
  if (part === "t" || part === "f") return part === "t";
  let text = part.slice(1);
  if (text.includes("_"))
    text = text.replace(ESCAPE, (_, long?: string, short?: string) =>
      String.fromCharCode(parseInt(long ?? short!, 16)),
    );
  if (part[0] === "s") return text;
  if (part[0] === "i") return /^-?\d{1,20}$/.test(text) ? BigInt(text) : undefined;
  const number = Number(text);
  return part[0] === "n" && text !== "" && !Number.isNaN(number) ? number : undefined;
}

/** FNV-1a. It has no seed, since a cursor may come back to another process. */
function checkOf(table: Table, keys: readonly SortKey[], text: string, start: number): string {
  let hash = table.definition.typeId | 0;
  for (const { field, isDescending } of keys)
    hash = fold(fold(hash, field.name, 0), isDescending ? ">" : "<", 0);
  return String(fold(hash, text, start) >>> 2);
}

function fold(hash: number, text: string, start: number): number {
  for (let i = start; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}
