import { bisect } from "../util/bisect.js";
import { NONE, type Slot } from "./arrays.js";

const CHUNK = 256;

/** Slots in order, in short chunks so that adding or deleting one moves few others. */
export class SortedSlots {
  size: number;
  /** Others only read them. */
  readonly chunks: Slot[][] = [];

  /** @param slots already in order */
  constructor(
    private readonly precedes: (a: Slot, b: Slot) => boolean,
    slots: readonly Slot[],
  ) {
    this.size = slots.length;
    for (let start = 0; start < slots.length; start += CHUNK) {
      this.chunks.push(slots.slice(start, start + CHUNK));
    }
  }

  get first(): Slot {
    return this.size === 0 ? NONE : this.chunks[0][0];
  }

  add(slot: Slot): void {
    const { chunks } = this;
    const last = chunks.at(-1);
    this.size++;
    if (!last || this.precedes(last[last.length - 1], slot)) {
      if (last && last.length < CHUNK) last.push(slot);
      else chunks.push([slot]);
      return;
    }
    const [at, position] = this.locate((other) => this.precedes(slot, other));
    chunks[at].splice(position, 0, slot);
    if (chunks[at].length > 2 * CHUNK) chunks.splice(at + 1, 0, chunks[at].splice(CHUNK));
  }

  delete(slot: Slot): void {
    const [at, position] = this.locate((other) => !this.precedes(other, slot));
    this.size--;
    if (this.chunks[at].length === 1) this.chunks.splice(at, 1);
    else this.chunks[at].splice(position, 1);
  }

  /** The first slot that is `past`, given that all later ones are too. */
  find(past: (slot: Slot) => boolean): Slot {
    const [at, position] = this.locate(past);
    return at < this.chunks.length ? this.chunks[at][position] : NONE;
  }

  /** Visits slots in order, from the first that is `past`, for as long as `visit` says to go on. */
  walk(past: (slot: Slot) => boolean, visit: (slot: Slot) => boolean): void {
    for (let [at, position] = this.locate(past); at < this.chunks.length; at++, position = 0) {
      const chunk = this.chunks[at];
      while (position < chunk.length) if (!visit(chunk[position++])) return;
    }
  }

  /** Up to `count` slots, from the first that is `past`. */
  slice(past: (slot: Slot) => boolean, count: number): Slot[] {
    const { chunks } = this;
    const [first, position] = this.locate(past);
    const slots = first < chunks.length ? chunks[first].slice(position, position + count) : [];
    for (let at = first + 1; at < chunks.length && slots.length < count; at++)
      slots.push(...chunks[at].slice(0, count - slots.length));
    return slots;
  }

  /** As `walk`, but backwards from the last slot that is not `past`. */
  walkBack(past: (slot: Slot) => boolean, visit: (slot: Slot) => boolean): void {
    for (let [at, position] = this.locate(past); at >= 0; position = this.chunks[--at]?.length) {
      while (position > 0) if (!visit(this.chunks[at][--position])) return;
    }
  }

  private locate(past: (slot: Slot) => boolean): [chunk: number, position: number] {
    const { chunks } = this;
    const at = bisect(chunks.length, (i) => past(chunks[i][chunks[i].length - 1]));
    return [at, at < chunks.length ? bisect(chunks[at].length, (i) => past(chunks[at][i])) : 0];
  }
}
