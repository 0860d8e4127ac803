// Decimals are added up in units of their last place, which are whole numbers and so add without rounding.

import { scaleOf } from "../../field-types/index.js";
import type { Slot } from "../../tables/arrays.js";
import { Sums } from "./accumulators.js";
import { ExactSum } from "./exact-sum.js";

/** The running sums of a formula. */
export class DecimalSums extends Sums {
  private readonly scale: number;

  constructor(places: number) {
    super();
    this.scale = scaleOf(places);
  }

  override add(owner: Slot, value: unknown, sign: number): void {
    super.add(owner, typeof value === "number" ? Math.round(value * this.scale) : value, sign);
  }

  override toNumber(owner: Slot): number {
    return super.toNumber(owner) / this.scale;
  }
}

/** The sum of one loop. */
export class DecimalSum {
  private readonly scale: number;
  private units = 0;
  /** It takes over once `units` would be no safe integer. */
  private large: ExactSum | undefined = undefined;

  constructor(places: number) {
    this.scale = scaleOf(places);
  }

  add(value: number, sign: number): void {
    const units = sign * Math.round(value * this.scale);
    if (!this.large && Number.isSafeInteger(this.units + units)) return void (this.units += units);
    if (!this.large) (this.large = new ExactSum()).add(this.units, 1);
    this.large.add(units, 1);
  }

  toNumber(): number {
    return (this.large?.toNumber() ?? this.units) / this.scale;
  }
}
