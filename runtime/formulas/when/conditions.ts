import type { Handle } from "../../rows/handle.js";
import type { CommitObserver, RuleHost } from "../../rules/host.js";
import type { Slot } from "../../tables/arrays.js";
import type { Changes } from "../../tables/changes.js";
import type { Phase } from "../../transactions/phases.js";
import { NetChangeRouter } from "../reads/net-changes.js";
import type { Condition } from "./condition.js";

/** Finds the rows for which a `when` has to be tested, and has it review them. */
export class Conditions implements Phase, CommitObserver {
  active: readonly Condition[] = [];
  private router = new NetChangeRouter();

  constructor(private readonly host: RuleHost) {
    // A process without the ruleset can commit too, and then nobody has reviewed its changes.
    if (host.isShared) host.observers.push(this);
  }

  /** Follows the subscribed conditions, and gives those that are new. */
  use(active: readonly Condition[]): Condition[] {
    const added = active.filter((condition) => !this.active.includes(condition));
    this.active = active;
    this.router = new NetChangeRouter();
    for (const { expression } of active) this.router.add(expression.reads);
    return added;
  }

  run(start: number): void {
    const { tableSet, changes } = this.host;
    if (this.router.routeOpen(tableSet.undoLog, changes, start))
      this.forEachAffected((condition, slot) => condition.review(slot));
  }

  committed(changes: Changes): void {
    if (!this.router.route(changes)) return;
    let signalled: Set<unknown> | undefined;
    this.forEachAffected((condition, slot) => {
      signalled ??= this.signalsIn(changes);
      if (!signalled.has(`${condition.signal.id} ${slot}`)) this.catchUp(condition, slot);
    });
  }

  /** Has a row reviewed in a commit of its own, if its state differs from what is remembered. */
  catchUp(condition: Condition, slot: Slot): void {
    const { table, subscription } = condition.expression;
    const row = table.rows[slot] as Handle | undefined;
    if (!row) return;
    const report = (error: unknown): void => this.host.log.failure(error, subscription, row);
    try {
      const holds = condition.holds(slot);
      if (!condition.needsReview(slot, holds)) return;
      const reviews = condition.reviewsOf(slot);
      const review = (): void => {
        // On a shared database, every process that has the ruleset comes here, and one of them is first.
        if (!row.$cells.$live) return;
        table.tableSet.reads?.row(table, row.$slot);
        if (condition.reviewsOf(row.$slot) !== reviews) return;
        if (!holds) condition.cancelWait(row.$slot);
        condition.review(row.$slot);
      };
      this.host.commit(review).catch(report);
    } catch (error) {
      // Not at once, since `onError` may write.
      queueMicrotask(() => report(error));
    }
  }

  private forEachAffected(visit: (condition: Condition, slot: Slot) => void): void {
    try {
      for (const condition of this.active) {
        const { table, reads } = condition.expression;
        const { list, length } = reads.affected();
        for (let i = 0; i < length; i++) if (table.rows[list[i]] !== undefined) visit(condition, list[i]);
      }
    } finally {
      for (const { expression } of this.active) expression.reads.clear();
    }
  }

  private signalsIn(changes: Changes): Set<string> {
    const signals = new Set<string>();
    for (let change = 0; change < changes.count; change++) {
      for (const signal of changes.table(change).signals) {
        if (changes.firstEntry(change, signal) >= 0) signals.add(`${signal.id} ${changes.slot(change)}`);
      }
    }
    return signals;
  }
}
