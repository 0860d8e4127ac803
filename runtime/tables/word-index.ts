import { bisect } from "../util/bisect.js";
import type { Slot } from "./arrays.js";
import type { Column } from "./column.js";
import { type Chunks, intersection, type Postings, sizeOf, union, withSlot } from "./postings.js";
import { SortedSlots } from "./sorted-slots.js";
import { type Search, type SearchWord, wordsOf } from "./words.js";

/** Which rows have each word in a string field. */
export class WordIndex {
  /** Words are numbered, so that `SortedSlots` can keep them in order. */
  private readonly numbers = new Map<string, number>();
  private readonly words: string[] = [];
  private readonly postings: Postings[] = [];
  /** The write that last met each word, so that a word which a text repeats counts once. */
  private readonly metBy: number[] = [];
  private writes = 0;
  private readonly freeNumbers: number[] = [];
  private alphabetical: SortedSlots | undefined = undefined;
  /** The latest answer, until the next write. `next` is the place in it that will probably be asked about next. */
  private latest: { search: Search; found: readonly Slot[]; next: number } | undefined = undefined;

  constructor(private readonly column: Column) {
    for (const slot of column.table.slots()) this.add(slot);
  }

  add(slot: Slot): void {
    for (const word of this.startWrite(slot)) {
      const number = this.numbers.get(word);
      if (number === undefined) this.addWord(word, slot);
      else if (this.isNewlyMet(number)) this.postings[number] = withSlot(this.postings[number], slot);
    }
  }

  /** To be called while the row still has the text that it was added with. */
  delete(slot: Slot): void {
    for (const word of this.startWrite(slot)) {
      const number = this.numbers.get(word);
      if (number === undefined || !this.isNewlyMet(number)) continue;
      const rows = this.postings[number];
      if (typeof rows !== "number" && rows.size > 1) rows.delete(slot);
      else this.deleteWord(word, number);
    }
  }

  /** The rows that have all the words, in the order of their slots. */
  find(search: Search): readonly Slot[] {
    const lists: Chunks[] = search.map((word) => union(this.postingsFor(word)));
    const found = intersection(lists.sort((a, b) => sizeOf(a) - sizeOf(b)));
    this.latest = { search, found, next: 0 };
    return found;
  }

  /** Whether a row matches, if the latest answer tells. That spares a filter from finding the row's words again. */
  recall(search: Search, slot: Slot): boolean | undefined {
    const { latest } = this;
    if (latest?.search !== search) return undefined;
    if (latest.found[latest.next] !== slot) latest.next = placeOf(slot, latest.found);
    return latest.found[latest.next++] === slot;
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

  /** Gives the row's words. */
  private startWrite(slot: Slot): string[] {
    this.latest = undefined;
    this.writes++;
    return wordsOf((this.column.get(slot) as string | null) ?? "");
  }

  private isNewlyMet(number: number): boolean {
    const isNew = this.metBy[number] !== this.writes;
    this.metBy[number] = this.writes;
    return isNew;
  }

  private addWord(word: string, slot: Slot): void {
    const number = this.freeNumbers.pop() ?? this.words.length;
    this.numbers.set(word, number);
    this.words[number] = word;
    this.postings[number] = slot;
    this.metBy[number] = this.writes;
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

function placeOf(slot: Slot, rising: readonly Slot[]): number {
  return bisect(rising.length, (at) => rising[at] >= slot);
}
