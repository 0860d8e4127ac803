const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** Beyond this, a `bigint` may not fit a `number` before it has been scaled. */
const LARGE = 2n ** 1000n;

/** A sum without rounding, so that taking a value away again leaves no trace of it. */
export class ExactSum {
  /** The sum of the finite values is `digits * 2 ** exponent`. */
  private digits = 0n;
  private exponent = 0;
  private nans = 0;
  private positiveInfinities = 0;
  private negativeInfinities = 0;

  /** Adds a value, or with a `sign` of -1 takes back one that was added. */
  add(value: number | bigint, sign: number): void {
    if (typeof value === "bigint" || Number.isInteger(value)) this.addScaled(BigInt(value), 0, sign);
    else if (value === Infinity) this.positiveInfinities += sign;
    else if (value === -Infinity) this.negativeInfinities += sign;
    else if (value !== value) this.nans += sign;
    else this.addFraction(value, sign);
  }

  /** The sum, rounded once to the nearest `number`. */
  toNumber(): number {
    if (this.nans > 0 || (this.positiveInfinities > 0 && this.negativeInfinities > 0)) return NaN;
    if (this.positiveInfinities > 0) return Infinity;
    if (this.negativeInfinities > 0) return -Infinity;
    let { digits, exponent } = this;
    for (; digits >= LARGE || digits <= -LARGE; exponent += 500) {
      // The lowest bit stands for all that were cut off, which is enough to break a tie the right way.
      digits = (digits >> 500n) | (BigInt.asUintN(500, digits) === 0n ? 0n : 1n);
    }
    return Number(digits) * 2 ** exponent;
  }

  /** The sum, if only whole numbers are in it. */
  toBigInt(): bigint {
    return this.digits << BigInt(this.exponent);
  }

  private addFraction(value: number, sign: number): void {
    bits.setFloat64(0, value);
    const biased = (bits.getUint16(0) >>> 4) & 0x7ff;
    const fraction = (bits.getUint32(0) & 0xfffff) * 2 ** 32 + bits.getUint32(4);
    // A subnormal number has no leading 1, and the exponent of the smallest normal one.
    const digits = biased === 0 ? fraction : fraction + 2 ** 52;
    this.addScaled(BigInt(digits), Math.max(biased, 1) - 1075, value < 0 ? -sign : sign);
  }

  private addScaled(digits: bigint, exponent: number, sign: number): void {
    if (exponent < this.exponent) {
      this.digits <<= BigInt(this.exponent - exponent);
      this.exponent = exponent;
    }
    const scaled = digits << BigInt(exponent - this.exponent);
    this.digits += sign > 0 ? scaled : -scaled;
  }
}
