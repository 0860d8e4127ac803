import type { Slot } from "./arrays.js";
import type { Column } from "./column.js";
import { SortedSlots } from "./sorted-slots.js";
import { type Search, type SearchWord, wordsOf } from "./words.js";

/** The rows that have a word. Most words are rare, and a set for each would take most of the memory. */
type Postings = Slot | Set<Slot>;

/** Which rows have each word in a string field. */
export class WordIndex {
  /** Words are numbered, so that `SortedSlots` can keep them in order. */
  private readonly numbers = new Map<string, number>();
  private readonly words: string[] = [];
  private readonly postings: Postings[] = [];
  private readonly freeNumbers: number[] = [];
  private alphabetical: SortedSlots | undefined = undefined;
  /** The latest answer, until the next write. */
  private latest: { search: Search; found: Set<Slot> } | undefined = undefined;

  constructor(private readonly column: Column) {
    for (const slot of column.table.slots()) this.add(slot);
  }

  add(slot: Slot): void {
    this.latest = undefined;
    for (const word of this.wordsAt(slot)) {
      const number = this.numbers.get(word);
      if (number === undefined) this.addWord(word, slot);
      else this.addPosting(number, slot);
    }
  }

  /** To be called while the row still has the text that it was added with. */
  delete(slot: Slot): void {
    this.latest = undefined;
    for (const word of new Set(this.wordsAt(slot))) {
      const number = this.numbers.get(word)!;
      const rows = this.postings[number];
      if (typeof rows !== "number" && rows.size > 1) rows.delete(slot);
      else this.deleteWord(word, number);
    }
  }

  /** The rows that have all the words, in no particular order. */
  find(search: Search): Slot[] {
    const lists = search.map((word) => this.postingsFor(word)).map((all) => ({ all, size: sizeOf(all) }));
    lists.sort((a, b) => a.size - b.size);
    let found = lists.length > 0 ? [...unionOf(lists[0].all)] : [];
    for (const { all, size } of lists.slice(1)) {
      // Each row can be looked for under each word of a prefix, or the rows of those words joined first.
      const places = all.length > 1 && all.length * found.length > size ? [unionOf(all)] : all;
      found = found.filter((slot) => isAmong(places, slot));
    }
    this.latest = { search, found: new Set(found) };
    return found;
  }

  /** Whether a row matches, if the latest answer tells. That spares a filter from finding the row's words again. */
  recall(search: Search, slot: Slot): boolean | undefined {
    return this.latest?.search === search ? this.latest.found.has(slot) : undefined;
  }

  private postingsFor({ text, isPrefix }: SearchWord): Postings[] {
    const { numbers, words, postings } = this;
    if (!isPrefix) return numbers.has(text) ? [postings[numbers.get(text)!]] : [];
    const precedes = (a: number, b: number): boolean => words[a] < words[b];
    this.alphabetical ??= new SortedSlots(
      precedes,
      [...numbers.values()].sort((a, b) => (precedes(a, b) ? -1 : 1)),
    );
    const found: Postings[] = [];
    this.alphabetical.walk(
      (number) => words[number] >= text,
      (number) => words[number].startsWith(text) && found.push(postings[number]) > 0,
    );
    return found;
  }

  private wordsAt(slot: Slot): string[] {
    return wordsOf((this.column.get(slot) as string | null) ?? "");
  }

  private addPosting(number: number, slot: Slot): void {
    const rows = this.postings[number];
    if (typeof rows !== "number") rows.add(slot);
    else if (rows !== slot) this.postings[number] = new Set([rows, slot]);
  }

  private addWord(word: string, slot: Slot): void {
    const number = this.freeNumbers.pop() ?? this.words.length;
    this.numbers.set(word, number);
    this.words[number] = word;
    this.postings[number] = slot;
    this.alphabetical?.add(number);
  }

  private deleteWord(word: string, number: number): void {
    this.alphabetical?.delete(number);
    this.numbers.delete(word);
    this.words[number] = "";
    this.postings[number] = 0;
    this.freeNumbers.push(number);
  }
}

function sizeOf(all: readonly Postings[]): number {
  return all.reduce<number>((sum, rows) => sum + (typeof rows === "number" ? 1 : rows.size), 0);
}

function isAmong(all: readonly Postings[], slot: Slot): boolean {
  for (const rows of all) if (typeof rows === "number" ? rows === slot : rows.has(slot)) return true;
  return false;
}

/** It may be one of the index's own sets, so it is only to be read. */
function unionOf(all: readonly Postings[]): Set<Slot> {
  if (all.length === 1 && typeof all[0] !== "number") return all[0];
  const union = new Set<Slot>();
  for (const rows of all) {
    if (typeof rows === "number") union.add(rows);
    else for (const slot of rows) union.add(slot);
  }
  return union;
}
