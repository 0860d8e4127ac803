import { NONE, type Slot, widen } from "./arrays.js";

/**
 * Doubly linked lists of slots, one for each owner: a table's rows, or each parent's children.
 * A member carries a stamp that no other has had and that rises along its list. That is what lets a loop
 * find its place again after the row it stood on has gone.
 */
export class SlotLists {
  next = new Int32Array(0);
  previous = new Int32Array(0);
  /** Negated while the slot is in no list. */
  stamps = new Float64Array(0);
  firsts = new Int32Array(0);
  lasts = new Int32Array(0);
  sizes = new Int32Array(0);
  /** The member before the latest gap: near where a loop that lost its row has to go on. */
  private gap: Slot = NONE;
  private gapOwner: Slot = NONE;

  growMembers(capacity: number): void {
    this.next = widen(this.next, capacity);
    this.previous = widen(this.previous, capacity);
    this.stamps = widen(this.stamps, capacity);
  }

  growOwners(capacity: number): void {
    this.firsts = widen(this.firsts, capacity);
    this.lasts = widen(this.lasts, capacity);
    this.sizes = widen(this.sizes, capacity);
  }

  /** Puts `slot` in the place that its stamp gives it. That is the end, except when loading. */
  add(owner: Slot, slot: Slot, stamp: number): void {
    let before = this.lasts[owner];
    while (before !== NONE && this.stamps[before] > stamp) before = this.previous[before];
    this.insertAfter(owner, before, slot, stamp);
  }

  insertAfter(owner: Slot, before: Slot, slot: Slot, stamp: number): void {
    const after = before === NONE ? this.firsts[owner] : this.next[before];
    this.join(owner, before, slot);
    this.join(owner, slot, after);
    this.stamps[slot] = stamp;
    this.sizes[owner]++;
  }

  delete(owner: Slot, slot: Slot): void {
    this.gap = this.previous[slot];
    this.gapOwner = owner;
    this.join(owner, this.gap, this.next[slot]);
    this.stamps[slot] *= -1;
    this.sizes[owner]--;
  }

  /** The first member with a stamp above `stamp`. `near` is a member to search from, if one is known. */
  after(owner: Slot, stamp: number, near: Slot): Slot {
    let slot = near === NONE && this.gapOwner === owner ? this.gap : near;
    while (slot !== NONE && this.stamps[slot] > stamp) slot = this.previous[slot];
    if (slot === NONE) slot = this.firsts[owner];
    while (slot !== NONE && this.stamps[slot] <= stamp) slot = this.next[slot];
    return slot;
  }

  slots(owner: Slot): Slot[] {
    const slots: Slot[] = [];
    for (let slot = this.firsts[owner]; slot !== NONE; slot = this.next[slot]) slots.push(slot);
    return slots;
  }

  private join(owner: Slot, left: Slot, right: Slot): void {
    if (left === NONE) this.firsts[owner] = right;
    else this.next[left] = right;
    if (right === NONE) this.lasts[owner] = left;
    else this.previous[right] = left;
  }
}
