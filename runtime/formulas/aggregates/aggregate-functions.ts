import type { Aggregator } from "../../api/formulas.js";
import { Counts, EnumExtremes, Extremes, Means, Sums } from "./accumulators.js";
import { DecimalSums } from "./decimal-sums.js";
import { type Argument, RunningAggregate } from "./running-aggregate.js";

type Owner = object | null | undefined;
type Value<T = unknown> = (...rows: never[]) => T;

/** What compiled code calls. Each aggregate only ever gets calls of one method, which chooses its accumulator. */
export class AggregateFunctions extends RunningAggregate implements Aggregator {
  sum(owner: Owner, value: Value, places?: number): number {
    const sums = (this.accumulator ??= sumsFor(places)) as Sums;
    return sums.toNumber(this.prepare(owner, value as Argument));
  }

  bigSum(owner: Owner, value: Value): bigint {
    const sums = (this.accumulator ??= new Sums()) as Sums;
    return sums.toBigInt(this.prepare(owner, value as Argument));
  }

  avg(owner: Owner, value: Value, places?: number): number | undefined {
    const means = (this.accumulator ??= new Means(sumsFor(places))) as Means;
    return means.mean(this.prepare(owner, value as Argument));
  }

  min<T>(owner: Owner, value: Value<T>, order?: readonly string[]): NonNullable<T> | undefined {
    return this.extreme(owner, value, false, order) as NonNullable<T> | undefined;
  }

  max<T>(owner: Owner, value: Value<T>, order?: readonly string[]): NonNullable<T> | undefined {
    return this.extreme(owner, value, true, order) as NonNullable<T> | undefined;
  }

  count(owner: Owner, value: Value): number {
    return this.countWhere(owner, value, isPresent);
  }

  some(owner: Owner, value: Value): boolean {
    return this.countWhere(owner, value, Boolean) > 0;
  }

  every(owner: Owner, value: Value): boolean {
    return this.countWhere(owner, value, isFalsy) === 0;
  }

  private extreme(owner: Owner, value: Value, isMax: boolean, order: readonly string[] | undefined): unknown {
    const extremes = (this.accumulator ??= order
      ? new EnumExtremes(isMax, order)
      : new Extremes(isMax)) as Extremes;
    return extremes.best(this.prepare(owner, value as Argument));
  }

  private countWhere(owner: Owner, value: Value, test: (value: unknown) => boolean): number {
    const counts = (this.accumulator ??= new Counts(test)) as Counts;
    return counts.count(this.prepare(owner, value as Argument));
  }
}

function sumsFor(places: number | undefined): Sums {
  return places === undefined ? new Sums() : new DecimalSums(places);
}

function isPresent(value: unknown): boolean {
  return value !== null && value !== undefined && value !== false;
}

function isFalsy(value: unknown): boolean {
  return !value;
}
