import type { Handle } from "../../rows/handle.js";
import type { TraceEntry } from "../../api/observing.js";
import type { RequestedEffect } from "../../rules/effects.js";
import { SKIPPED } from "../../rules/rule.js";
import { tooDeep, tooMany } from "../../rules/runaway.js";
import { Attempt } from "./attempt.js";
import type { SharedFiring } from "./firing.js";
import type { Replica } from "./replica.js";

/** A rule that makes other processes wait for longer than this is reported. */
const SLOW_RULE_MS = 1000;

/** An attempt at a rule. Its commit also retires the firing, which is why each takes effect exactly once. */
export class FiringAttempt extends Attempt {
  private outcome: TraceEntry["outcome"] = "committed";
  private effects: readonly RequestedEffect[] = [];
  /** How much of the cascade's allowance it has used. */
  private cost = 0;
  private isRunaway = false;
  private readonly wasAnchorGone: boolean;
  private readonly start = performance.now();

  constructor(
    replica: Replica,
    private readonly firing: SharedFiring,
  ) {
    super(replica);
    const { settings } = replica.engine;
    const { subscription, depth } = firing;
    this.wasAnchorGone = isAnchorGone(firing);
    if (this.wasAnchorGone) {
      this.outcome = "skipped";
    } else if (depth > settings.maxChainDepth) {
      this.outcome = "abandoned";
      this.failure = { error: tooDeep(subscription, settings.maxChainDepth) };
    } else {
      this.invoke();
    }
    this.updateQueue();
  }

  /** No caller could try a firing again, so it never runs out of tries as the function of a commit does. */
  get mustWinRerun(): boolean {
    return this.firing.conflicts + 1 >= this.replica.engine.settings.retryCount;
  }

  override get isReplayable(): boolean {
    return this.replica.firingQueue.isReady(this.firing) && isAnchorGone(this.firing) === this.wasAnchorGone;
  }

  rerun(isConflict: boolean): Attempt | undefined {
    const { firing, replica } = this;
    if (!replica.firingQueue.isReady(firing)) return undefined;
    if (isConflict && this.mustWinRerun && this.duration > SLOW_RULE_MS) {
      replica.engine.log.warn(
        `Rule ${firing.label} takes ${Math.round(this.duration)} ms, and other processes keep changing what it reads. Their commits now wait while it runs again.`,
      );
    }
    firing.conflicts += Number(isConflict);
    firing.subscription.counters.retried++;
    return new FiringAttempt(replica, firing);
  }

  reportOutcome(): void {
    const { effects, log } = this.replica.engine;
    const { subscription, anchor, cascade } = this.firing;
    if (this.effects.length > 0) effects.schedule(this.effects, subscription, anchor!, Promise.resolve());
    if (!this.failure) return;
    if (this.isRunaway || this.outcome === "abandoned") {
      if (cascade.hasReported) return;
      cascade.hasReported = true;
    }
    log.failure(this.failure.error, subscription, anchor!);
  }

  protected override updateQueue(): void {
    const { firing, cost } = this;
    const { firingQueue, engine } = this.replica;
    const { cascade } = firing;
    if (this.effects.length > 0 && firingQueue.groupOf(firing) !== undefined)
      firingQueue.startEffects(firing);
    else firingQueue.change(firing, "absent");
    super.updateQueue();
    cascade.allowance -= cost;
    engine.tableSet.undoLog.onRollback(() => (cascade.allowance += cost));
    if (!this.isRunaway) return;
    for (const other of firingQueue.ownedBy(firingQueue.self)) {
      if (other.cascade === cascade && other.state === "waiting") firingQueue.change(other, "absent");
    }
  }

  protected override check(): void {
    const { tableSet } = this.replica.engine;
    tableSet.insertsLeft -= this.queued.length;
    if (tableSet.insertsLeft < 0) tableSet.onInsertLimit();
  }

  protected override observe(): void {
    const { firing, outcome, duration, failure } = this;
    const { trace, changes } = this.replica.engine;
    const { counters } = firing.subscription;
    const hasRun = outcome === "committed" || outcome === "failed";
    firing.isPending = false;
    counters[hasRun ? "invoked" : "abandoned"]++;
    if (outcome === "failed") counters.failed++;
    if (hasRun) counters.measure(this.start - firing.queuedAt, duration);
    if (hasRun) trace?.call(firing);
    if (firing.anchor) trace?.firing(firing, outcome, duration, changes, failure?.error);
  }

  private invoke(): void {
    const { firing } = this;
    const { engine } = this.replica;
    const { tableSet, settings } = engine;
    const { subscription, cascade } = firing;
    const runaway = (): Error => tooMany(subscription, settings.maxCascade);
    tableSet.insertsLeft = cascade.allowance;
    tableSet.onInsertLimit = () => {
      throw runaway();
    };
    engine.transactions.isInRule = true;
    this.run(() => {
      if (engine.transactions.run(() => subscription.invoke(firing)) === SKIPPED) this.outcome = "skipped";
    }, firing);
    engine.transactions.isInRule = false;
    this.isRunaway = tableSet.insertsLeft < 0;
    this.cost = cascade.allowance === Infinity ? 0 : cascade.allowance - tableSet.insertsLeft;
    tableSet.insertsLeft = Infinity;
    this.effects = engine.effects.take();
    if (this.isRunaway) this.failure = { error: runaway() };
    if (this.failure) this.outcome = "failed";
  }
}

function isAnchorGone({ anchor, event }: SharedFiring): boolean {
  return event !== "row_delete" && !(anchor as Handle | undefined)?.$cells.$live;
}
