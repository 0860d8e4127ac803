import { NONE, type Slot } from "./arrays.js";
import { hashValue, SEED } from "./hash.js";
import { SortedSlots } from "./sorted-slots.js";
import type { Table } from "./table.js";
import { same } from "./values.js";

export interface KeySource {
  get(slot: Slot): unknown;
}

/**
 * Finds rows by key. It is an open-addressed table of (hash, reference) pairs that reads keys from the
 * columns: a `Map` would take three times the memory and stop at 16 million rows.
 * A positive reference is a slot. A negative one names a group: rows that share a key, oldest first.
 */
export class KeyTable {
  /** How many keys have more than one row. */
  sharedKeys = 0;
  private pairs = new Int32Array(32);
  private keys = 0;
  private readonly groups: (SortedSlots | undefined)[] = [];
  private readonly freeGroups: number[] = [];
  private readonly key: unknown[];
  private readonly older = (a: Slot, b: Slot): boolean => this.table.idAt(a) < this.table.idAt(b);

  constructor(
    private readonly table: Table,
    private readonly sources: readonly KeySource[],
  ) {
    this.key = sources.map(() => null);
  }

  /** The oldest row with this key and an id above `afterId`. */
  find(key: readonly unknown[], afterId = 0): Slot {
    const reference = this.pairs[this.probe(key, hashKey(key)) + 1];
    if (reference < 0) return this.findInGroup(this.groups[~reference]!, afterId);
    return afterId === 0 || this.table.idAt(reference) > afterId ? reference : NONE;
  }

  add(slot: Slot): void {
    const key = this.keyAt(slot);
    const hash = hashKey(key);
    const at = this.probe(key, hash);
    const reference = this.pairs[at + 1];
    if (reference === NONE) {
      this.pairs[at] = hash;
      this.pairs[at + 1] = slot;
      if (++this.keys * 4 > this.pairs.length) this.grow();
    } else if (reference < 0) {
      this.groups[~reference]!.add(slot);
    } else {
      const group = this.freeGroups.pop() ?? this.groups.length;
      const pair = this.older(slot, reference) ? [slot, reference] : [reference, slot];
      this.groups[group] = new SortedSlots(this.older, pair);
      this.pairs[at + 1] = ~group;
      this.sharedKeys++;
    }
  }

  /** To be called while the row still has the key that it was added with. */
  delete(slot: Slot): void {
    const key = this.keyAt(slot);
    const at = this.probe(key, hashKey(key));
    const reference = this.pairs[at + 1];
    if (reference > 0) return this.vacate(at);
    const group = this.groups[~reference]!;
    group.delete(slot);
    if (group.size > 1) return;
    this.pairs[at + 1] = group.first;
    this.groups[~reference] = undefined;
    this.freeGroups.push(~reference);
    this.sharedKeys--;
  }

  private findInGroup(group: SortedSlots, afterId: number): Slot {
    return afterId === 0 ? group.first : group.find((slot) => this.table.idAt(slot) > afterId);
  }

  private keyAt(slot: Slot): unknown[] {
    for (let i = 0; i < this.key.length; i++) this.key[i] = this.sources[i].get(slot);
    return this.key;
  }

  /** Where the key's pair is, or the empty place where it belongs. */
  private probe(key: readonly unknown[], hash: number): number {
    const { pairs } = this;
    const mask = pairs.length - 2;
    for (let at = hash & mask; ; at = (at + 2) & mask) {
      const reference = pairs[at + 1];
      if (reference === NONE || (pairs[at] === hash && this.hasKey(reference, key))) return at;
    }
  }

  private hasKey(reference: number, key: readonly unknown[]): boolean {
    const slot = reference > 0 ? reference : this.groups[~reference]!.first;
    for (let i = 0; i < key.length; i++) {
      const value = this.sources[i].get(slot);
      if (value !== key[i] && !same(value, key[i])) return false;
    }
    return true;
  }

  /** Moves later pairs back into the hole, so that deleting leaves nothing behind to slow a probe. */
  private vacate(hole: number): void {
    const { pairs } = this;
    const mask = pairs.length - 2;
    for (let at = (hole + 2) & mask; pairs[at + 1] !== NONE; at = (at + 2) & mask) {
      const home = pairs[at] & mask;
      if (((at - home) & mask) < ((at - hole) & mask)) continue;
      pairs[hole] = pairs[at];
      pairs[hole + 1] = pairs[at + 1];
      hole = at;
    }
    pairs[hole + 1] = NONE;
    this.keys--;
  }

  private grow(): void {
    const old = this.pairs;
    const pairs = (this.pairs = new Int32Array(old.length * 2));
    const mask = pairs.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === NONE) continue;
      let at = old[from] & mask;
      while (pairs[at + 1] !== NONE) at = (at + 2) & mask;
      pairs[at] = old[from];
      pairs[at + 1] = old[from + 1];
    }
  }
}

function hashKey(key: readonly unknown[]): number {
  let hash = SEED;
  for (let i = 0; i < key.length; i++) hash = hashValue(hash, key[i]);
  return hash;
}
