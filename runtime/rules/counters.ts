/** Reading the clock costs about as much as a quick rule, so only one of this many firings is timed. */
const SAMPLE_EVERY = 256;
/** A rule is always timed for its first firings, and while it takes longer than this, in milliseconds. */
const FIRST_FIRINGS = 64;
const SLOW = 0.01;

/** The sum and the maximum of some measurements. */
export class Measure {
  sum = 0;
  max = 0;
  /** The maximum since the last table of statistics. */
  recentMax = 0;

  add(value: number): void {
    this.sum += value;
    if (value > this.max) this.max = value;
    if (value > this.recentMax) this.recentMax = value;
  }
}

/** What one rule has done. */
export class Counters {
  scheduled = 0;
  invoked = 0;
  abandoned = 0;
  retried = 0;
  failed = 0;
  timed = 0;
  readonly latency = new Measure();
  readonly runTime = new Measure();
  private nextTimed = 0;

  /** Counts a firing, and tells whether to time it. */
  schedule(): boolean {
    if (++this.scheduled < this.nextTimed) return false;
    this.nextTimed = this.scheduled < FIRST_FIRINGS ? 0 : this.scheduled + SAMPLE_EVERY;
    return true;
  }

  /** Records a timed firing that has just ended, and gives its duration. */
  time(queuedAt: number, start: number): number {
    const duration = performance.now() - start;
    this.measure(start - queuedAt, duration);
    if (duration > SLOW) this.nextTimed = 0;
    return duration;
  }

  measure(latency: number, duration: number): void {
    this.timed++;
    this.latency.add(latency);
    this.runTime.add(duration);
  }
}
