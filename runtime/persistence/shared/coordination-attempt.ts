import { Attempt } from "./attempt.js";
import type { Replica } from "./replica.js";

/**
 * An attempt at a change of firings or rulesets. It is quick and has no effects, so it simply runs again after
 * any other commit, and never runs out of tries.
 */
export class CoordinationAttempt extends Attempt {
  readonly mustWinRerun = false;
  private step: () => void = () => {};

  /** @param plan may write rows, and gives what is to be done to the firing queue */
  constructor(
    replica: Replica,
    private readonly plan: () => (() => void) | void,
  ) {
    super(replica);
    this.run(() => (this.step = plan() ?? this.step));
    if (this.failure) throw this.failure.error;
    this.updateQueue();
  }

  override get isReplayable(): boolean {
    return false;
  }

  rerun(): Attempt {
    return new CoordinationAttempt(this.replica, this.plan);
  }

  reportOutcome(): void {}

  protected override updateQueue(): void {
    this.step();
    super.updateQueue();
  }
}
