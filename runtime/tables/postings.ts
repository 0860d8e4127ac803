// The rows that have a word, as rising slots, so that two such lists can be merged in one pass.

import type { Slot } from "./arrays.js";
import { SortedSlots } from "./sorted-slots.js";

/** Most words are in one row only, and a list for each would take most of the memory. */
export type Postings = Slot | SortedSlots;

/** One rising list in pieces, none of them empty. */
export type Chunks = readonly (readonly Slot[])[];

/** How many slots a merge passes over at once, where one list is much the longer. */
const STRIDE = 8;

const isLower = (a: Slot, b: Slot): boolean => a < b;

export function withSlot(postings: Postings, slot: Slot): Postings {
  const list = typeof postings === "number" ? new SortedSlots(isLower, [postings]) : postings;
  list.add(slot);
  return list;
}

export function sizeOf(chunks: Chunks): number {
  let size = 0;
  for (const chunk of chunks) size += chunk.length;
  return size;
}

export function union(all: readonly Postings[]): Chunks {
  if (all.length === 1) return chunksOf(all[0]);
  const chunks = all.flatMap(chunksOf);
  const joined = new Int32Array(sizeOf(chunks));
  let length = 0;
  for (const chunk of chunks) for (const slot of chunk) joined[length++] = slot;
  const slots: Slot[] = [];
  for (const slot of joined.sort()) if (slot !== slots.at(-1)) slots.push(slot);
  return slots.length > 0 ? [slots] : [];
}

/** A new array of the slots that are in every list. It is quickest with the shortest list first. */
export function intersection(lists: readonly Chunks[]): Slot[] {
  if (lists.length < 2) return lists.flat(2);
  let found = common(lists[0], lists[1]);
  for (let i = 2; i < lists.length && found.length > 0; i++) found = common([found], lists[i]);
  return found;
}

function chunksOf(postings: Postings): Chunks {
  return typeof postings === "number" ? [[postings]] : postings.chunks;
}

function common(few: Chunks, many: Chunks): Slot[] {
  const found: Slot[] = [];
  if (many.length === 0) return found;
  let at = 0;
  let position = 0;
  let chunk = many[0];
  for (const slots of few) {
    for (let i = 0; i < slots.length; i++) {
      const slot = slots[i];
      for (; chunk[chunk.length - 1] < slot; position = 0) {
        if (++at === many.length) return found;
        chunk = many[at];
      }
      while (position + STRIDE < chunk.length && chunk[position + STRIDE] <= slot) position += STRIDE;
      while (chunk[position] < slot) position++;
      if (chunk[position] === slot) found.push(slot);
    }
  }
  return found;
}
