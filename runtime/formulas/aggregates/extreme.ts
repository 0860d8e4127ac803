/** Strings, booleans and bigints work too: they are only compared. */
type Ordered = number;

/**
 * The least or greatest of some values that come and go. Both the values that came and those that went are kept in a
 * binary heap, so neither needs a search. Where the tops are equal, they cancel out.
 */
export class Extreme {
  private added: Ordered[] = [];
  private removed: Ordered[] = [];
  /** NaN has no place in an order. While there is one, it is the result, as with `Math.max`. */
  private nans = 0;

  constructor(private readonly isMax: boolean) {}

  add(value: Ordered, sign: number): void {
    if (value !== value) this.nans += sign;
    // 0 and -0 are equal, so which of them came out would depend on the order of events.
    else this.push(sign > 0 ? this.added : this.removed, value === 0 ? 0 : value);
    if (this.removed.length > 8 + (this.added.length >>> 1)) this.compact();
  }

  best(): Ordered | undefined {
    const { added, removed } = this;
    while (removed.length > 0 && !this.beats(added[0], removed[0])) {
      this.pop(added);
      this.pop(removed);
    }
    return this.nans > 0 ? NaN : added[0];
  }

  private beats(a: Ordered, b: Ordered): boolean {
    return this.isMax === true ? a > b : a < b;
  }

  /** Drops all values that went. It takes linear time, and is due only after as many steps as there are values. */
  private compact(): void {
    const { added, removed } = this;
    const gone = new Map<Ordered, number>();
    for (const value of removed) gone.set(keyOf(value), (gone.get(keyOf(value)) ?? 0) + 1);
    this.added = [];
    this.removed = [];
    for (const value of added) {
      const count = gone.get(keyOf(value));
      if (count) gone.set(keyOf(value), count - 1);
      else this.push(this.added, value);
    }
  }

  private push(heap: Ordered[], value: Ordered): void {
    let at = heap.push(value) - 1;
    for (let above; at > 0 && this.beats(value, heap[(above = (at - 1) >> 1)]); at = above)
      heap[at] = heap[above];
    heap[at] = value;
  }

  private pop(heap: Ordered[]): void {
    const value = heap.pop()!;
    if (heap.length === 0) return;
    let at = 0;
    for (let below = 1; below < heap.length; at = below, below = at * 2 + 1) {
      if (below + 1 < heap.length && this.beats(heap[below + 1], heap[below])) below++;
      if (!this.beats(heap[below], value)) break;
      heap[at] = heap[below];
    }
    heap[at] = value;
  }
}

/** An object such as a `Date` is made anew for each evaluation, so it is known by the value that it compares as. */
function keyOf(value: Ordered): Ordered {
  return typeof value === "object" ? ((value as object).valueOf() as Ordered) : value;
}
