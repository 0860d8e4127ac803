/** What the processes of one store were told about their commits, and what they saw. */
export class Journal {
  sent = new Set();
  /** In the order of their reports, so that a length stands for a moment. */
  acknowledged = [];
  refused = new Set();
  seen = new Set();
  effects = new Set();

  /** Yields what is wrong with the keys of a state that was read once `moment` commits had been acknowledged. */
  *checkRead(keys, moment) {
    const present = new Set();
    for (const key of keys) {
      if (present.has(key)) yield `Commit ${key} took effect twice.`;
      present.add(key);
      this.seen.add(key);
    }
    for (const key of this.acknowledged.slice(0, moment)) {
      if (!present.has(key)) yield `Commit ${key} was acknowledged, and is not there.`;
    }
  }

  *checkEffect(key) {
    if (this.effects.has(key)) yield `The effect of ${key} ran twice.`;
    this.effects.add(key);
  }

  /** For the state after all processes have ended. A commit whose process got no answer may be there or not. */
  *checkFinal(keys) {
    const present = new Set(keys);
    for (const key of keys) {
      if (!this.sent.has(key)) yield `Commit ${key} is there, and was never made.`;
      if (this.refused.has(key)) yield `Commit ${key} is there, and was refused.`;
    }
    for (const key of new Set([...this.seen, ...this.effects])) {
      if (!present.has(key)) yield `Commit ${key} was seen by a reader or an effect, and is not there.`;
    }
  }
}
