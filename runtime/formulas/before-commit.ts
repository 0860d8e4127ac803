import { takeFromUndoLog } from "../rules/anchors.js";
import { ALLOWANCE_PER_ROW } from "../rules/dispatcher.js";
import type { RuleHost } from "../rules/host.js";
import { Cascade, FiringQueue, type QueuedFiring } from "../rules/queue.js";
import { tooDeep, tooMany } from "../rules/runaway.js";
import type { Subscription } from "../rules/subscription.js";
import { Subscriptions, type Watch } from "../rules/subscriptions.js";
import type { Slot } from "../tables/arrays.js";
import { Changes } from "../tables/changes.js";
import { Column } from "../tables/column.js";
import type { Phase } from "../transactions/phases.js";
import { refreshQuietly } from "./derive/formula-set.js";

/**
 * Runs the `before_commit` rules inside the transaction that fires them. Each firing's writes fire more of them, as the
 * commit of an ordinary firing would.
 */
export class BeforeCommit implements Phase {
  private readonly queue = new FiringQueue();
  private readonly changes: Changes;
  private readonly matcher: Subscriptions;
  /** The queue wants one. The limits are counted in `insertsLeft`, where an enclosing rule's are too. */
  private readonly cascade = new Cascade();
  /** The derived fields that a rule lists as its triggers. */
  private readonly watched: Column[] = [];
  private current: QueuedFiring | undefined = undefined;

  constructor(private readonly host: RuleHost) {
    this.changes = new Changes(host.tableSet.undoLog);
    this.matcher = new Subscriptions(host.tableSet, []);
  }

  add(rule: Subscription): void {
    // Formulas come after these rules, so a rule on a whole table is about the fields that were written.
    const triggers = rule.triggers().filter(([part]) => rule.rule.fields || !isDerived(part));
    this.matcher.watch(rule, triggers);
    this.watched.push(...triggers.map(([part]) => part).filter(isDerived));
  }

  run(start: number): void {
    const { queue } = this;
    this.queueFirings(start);
    if (queue.size === 0) return;
    const { tableSet, transactions, settings } = this.host;
    const { insertsLeft, onInsertLimit } = tableSet;
    const { isInRule } = transactions;
    if (!isInRule) tableSet.insertsLeft = settings.maxCascade + ALLOWANCE_PER_ROW * this.changes.count;
    tableSet.onInsertLimit = this.refuseRunaway;
    transactions.isInRule = true;
    try {
      while (queue.size > 0) this.invoke(queue.take());
    } finally {
      if (queue.size > 0)
        for (const { subscription } of queue.extract(() => true)) subscription.counters.abandoned++;
      queue.trim();
      this.changes.trim();
      this.current = undefined;
      transactions.isInRule = isInRule;
      tableSet.onInsertLimit = onInsertLimit;
      if (!isInRule) tableSet.insertsLeft = insertsLeft;
    }
  }

  private invoke(firing: QueuedFiring): void {
    const { tableSet, transactions, effects, settings } = this.host;
    const { subscription, anchor } = firing;
    const { counters } = subscription;
    const isTooDeep = firing.depth > settings.maxChainDepth;
    if (firing.isStale || isTooDeep) counters.abandoned++;
    if (firing.isStale) return;
    if (isTooDeep) throw tooDeep(subscription, settings.maxChainDepth);

    const mark = tableSet.undoLog.length;
    const start = firing.isTimed ? performance.now() : 0;
    this.current = firing;
    counters.invoked++;
    try {
      effects.requestAs(subscription, anchor!, () =>
        transactions.run(() => void subscription.invoke(firing)),
      );
      if (firing.isTimed) counters.time(firing.queuedAt, start);
      this.queueFirings(mark);
      this.host.trace?.innerFiring(firing, this.changes);
      if (tableSet.insertsLeft < 0) this.refuseRunaway();
    } catch (error) {
      counters.failed++;
      throw error;
    }
  }

  private queueFirings(start: number): void {
    refreshQuietly(this.watched);
    this.queue.markWaiting();
    this.changes.collect(start);
    this.matcher.match(this.changes, this.fire);
  }

  private readonly fire = (watch: Watch, change: number, slot: Slot): void => {
    const { subscription } = watch;
    const { current } = this;
    if (watch.event !== "row_delete" && subscription.isWaiting(slot)) return;
    const firing = this.queue.add(watch, subscription.table.rows[slot], slot, this.cascade);
    if (watch.needsUndoLog) takeFromUndoLog(firing, this.changes, change);
    firing.isTimed = subscription.counters.schedule();
    if (firing.isTimed) firing.stamp(0);
    subscription.cause = current?.subscription;
    if (current === undefined) return;
    firing.depth = current.depth + 1;
    this.host.tableSet.insertsLeft--;
  };

  private readonly refuseRunaway = (): never => {
    throw tooMany(this.current!.subscription, this.host.settings.maxCascade);
  };
}

function isDerived(part: unknown): part is Column {
  return part instanceof Column && part.isDerived;
}
