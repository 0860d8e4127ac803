/** Keeps the latest items, numbered from 0, in objects that it uses again. */
export class Ring<T> {
  /** The number that the next item will get. */
  next = 0;
  private readonly items: T[] = [];

  /** @param capacity a power of two */
  constructor(
    private readonly capacity: number,
    private readonly create: () => T,
  ) {}

  /** The number of the oldest item that is still kept. */
  get oldest(): number {
    return Math.max(0, this.next - this.capacity);
  }

  /** An item for the caller to fill in. */
  add(): T {
    if (this.next < this.capacity) this.items.push(this.create());
    return this.items[this.next++ & (this.capacity - 1)];
  }

  get(number: number): T | undefined {
    return number >= this.oldest && number < this.next ? this.items[number & (this.capacity - 1)] : undefined;
  }
}
