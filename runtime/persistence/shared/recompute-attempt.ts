import { Attempt } from "./attempt.js";
import type { Replica } from "./replica.js";

/**
 * An attempt at correcting the derived fields, after a formula has changed or a tool has changed rows. It leads its
 * batch, so that nothing is built on the old values. Every process tries, and for all but the first it writes nothing.
 */
export class RecomputeAttempt extends Attempt {
  readonly mustWinRerun = true;

  constructor(replica: Replica, recompute: () => void) {
    super(replica);
    this.run(recompute);
    if (this.failure) throw this.failure.error;
    this.takeEffects();
    this.updateQueue();
  }

  /** Each round of a batch makes its own. */
  rerun(): undefined {}

  reportOutcome(): void {
    for (const callback of this.onCommitted) callback();
  }
}
