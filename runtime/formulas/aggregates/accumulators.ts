// The running values of an aggregate, one for each row that owns one.

import { show } from "../../common/show.js";
import { type Slot, widen } from "../../tables/arrays.js";
import { ExactSum } from "./exact-sum.js";
import { Extreme } from "./extreme.js";

export interface Accumulator {
  /** Starts an owner with no values. It is called before the others. */
  reset(owner: Slot): void;
  /** Adds a value, or with a `sign` of -1 takes back one that was added. */
  add(owner: Slot, value: unknown, sign: number): void;
}

/** Counts the values that pass a test. */
export class Counts implements Accumulator {
  private counts = new Float64Array(0);

  constructor(private readonly test: (value: unknown) => boolean) {}

  reset(owner: Slot): void {
    this.counts = withCapacityFor(this.counts, owner);
    this.counts[owner] = 0;
  }

  add(owner: Slot, value: unknown, sign: number): void {
    if (this.test(value)) this.counts[owner] += sign;
  }

  count(owner: Slot): number {
    return this.counts[owner];
  }
}

/** A sum takes 8 bytes while it is a safe integer made of safe integers, since those add without rounding. */
export class Sums implements Accumulator {
  /** NaN for an owner whose sum is in `exact`. */
  private totals = new Float64Array(0);
  private readonly exact = new Map<Slot, ExactSum>();

  reset(owner: Slot): void {
    this.totals = withCapacityFor(this.totals, owner);
    if (Number.isNaN(this.totals[owner])) this.exact.delete(owner);
    this.totals[owner] = 0;
  }

  add(owner: Slot, value: unknown, sign: number): void {
    if (value === null || value === undefined) return;
    const number = typeof value === "bigint" ? Number(value) : (value as number);
    const total = this.totals[owner] + sign * number;
    if (Number.isSafeInteger(number) && Number.isSafeInteger(total)) this.totals[owner] = total;
    else this.addExactly(owner, value, sign);
  }

  toNumber(owner: Slot): number {
    const total = this.totals[owner];
    return total === total ? total : this.exact.get(owner)!.toNumber();
  }

  toBigInt(owner: Slot): bigint {
    const total = this.totals[owner];
    return total === total ? BigInt(total) : this.exact.get(owner)!.toBigInt();
  }

  private addExactly(owner: Slot, value: unknown, sign: number): void {
    if (typeof value !== "number" && typeof value !== "bigint")
      throw new TypeError(`Only numbers can be added up, not ${show(value)}.`);
    if (!Number.isNaN(this.totals[owner])) {
      this.exact.set(owner, new ExactSum()).get(owner)!.add(this.totals[owner], 1);
      this.totals[owner] = NaN;
    }
    this.exact.get(owner)!.add(value, sign);
  }
}

export class Means implements Accumulator {
  private readonly counts = new Counts((value) => value !== null && value !== undefined);

  constructor(private readonly sums: Sums) {}

  reset(owner: Slot): void {
    this.sums.reset(owner);
    this.counts.reset(owner);
  }

  add(owner: Slot, value: unknown, sign: number): void {
    this.sums.add(owner, value, sign);
    this.counts.add(owner, value, sign);
  }

  mean(owner: Slot): number | undefined {
    const count = this.counts.count(owner);
    return count === 0 ? undefined : this.sums.toNumber(owner) / count;
  }
}

export class Extremes implements Accumulator {
  private readonly byOwner: (Extreme | undefined)[] = [];

  constructor(private readonly isMax: boolean) {}

  reset(owner: Slot): void {
    while (this.byOwner.length <= owner) this.byOwner.push(undefined);
    this.byOwner[owner] = undefined;
  }

  add(owner: Slot, value: unknown, sign: number): void {
    if (value !== null && value !== undefined)
      (this.byOwner[owner] ??= new Extreme(this.isMax)).add(value as number, sign);
  }

  best(owner: Slot): unknown {
    return this.byOwner[owner]?.best();
  }
}

/** Holds each value as its position in the enum. */
export class EnumExtremes extends Extremes {
  constructor(
    isMax: boolean,
    private readonly order: readonly unknown[],
  ) {
    super(isMax);
  }

  override add(owner: Slot, value: unknown, sign: number): void {
    if (value !== null && value !== undefined) super.add(owner, this.order.indexOf(value), sign);
  }

  override best(owner: Slot): unknown {
    return this.order[super.best(owner) as number];
  }
}

export function withCapacityFor<T extends Float64Array | Uint8Array>(array: T, slot: Slot): T {
  return slot < array.length ? array : widen(array, slot + (slot >>> 2) + 8);
}
