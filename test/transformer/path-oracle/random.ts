import { createHash } from "node:crypto";

/** Choices that depend only on a seed. */
export class Random {
  private block: Buffer;
  private used = 0;

  constructor(seed: string) {
    this.block = createHash("sha512").update(seed).digest();
  }

  private fraction(): number {
    if (this.used === this.block.length) {
      this.block = createHash("sha512").update(this.block).digest();
      this.used = 0;
    }
    this.used += 2;
    return this.block.readUInt16BE(this.used - 2) / 0x10000;
  }

  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  shuffled<T>(items: T[]): T[] {
    const rest = [...items];
    return items.map(() => rest.splice(this.below(rest.length), 1)[0]);
  }

  weighted<T>(choices: [weight: number, make: () => T][]): T {
    let point = this.fraction() * choices.reduce((total, [weight]) => total + weight, 0);
    return (choices.find(([weight]) => (point -= weight) < 0) ?? choices[0])[1]();
  }
}
