import type { Clock } from "../../api/clock.js";
import type { Migration } from "../../api/database.js";
import type { RuleContext } from "../../api/rules.js";
import { DURATION_FORMS, parseDuration } from "../../util/duration.js";
import { RulewrightError } from "../../common/errors.js";
import { show } from "../../common/show.js";
import { type Body, SKIPPED } from "../../rules/rule.js";
import type { Slot } from "../../tables/arrays.js";
import type { Column } from "../../tables/column.js";
import type { Evaluate, Expression, ExpressionRule } from "../expression/expression.js";
import { ConditionState } from "./state.js";

export interface ConditionRule extends ExpressionRule {
  readonly duration?: Evaluate | undefined;
  readonly onHolding: Body;
  readonly onFailing?: Body | undefined;
}

/** As a due time: no wait at all. 0 would mean that there is none. */
const AT_ONCE = -1;

/**
 * One `when` in one database. All that it knows of a row is in hidden columns, so it rolls back, is stored and is shared
 * between processes with the row.
 */
export class Condition {
  /** Counts up to fire the rule. A flag would not do, since a block that threw is fired again. */
  readonly signal: Column;
  /** 1 from when the body has run until `else` has. */
  private readonly hasRun: ConditionState;
  /** With `for`: when the condition will have held long enough, or 0 while it does not hold. */
  private readonly due: ConditionState | undefined;
  /** With `for`: the last due time that a timer has fired for. */
  private readonly reached: Column | undefined;
  private readonly rule: ConditionRule;

  constructor(
    readonly expression: Expression,
    private readonly clock: Clock,
    migration: Migration,
  ) {
    const { subscription } = expression;
    this.rule = subscription.rule as ConditionRule;
    this.signal = subscription.state("signal");
    subscription.table.signals.push(this.signal);
    this.hasRun = new ConditionState(subscription, "ran", migration);
    this.due = this.rule.duration && new ConditionState(subscription, "due", migration);
    this.reached = this.rule.Timers?.column(subscription, "");
  }

  holds(slot: Slot): boolean {
    return this.expression.evaluate(slot) === true;
  }

  /** Whether `review` would find something to do. */
  needsReview(slot: Slot, holds: boolean): boolean {
    if (this.due?.isInherited(slot)) return true;
    const isTiming = this.due !== undefined && this.due.get(slot) !== 0;
    return holds
      ? this.hasRun.get(slot) === 0 && !this.isWaiting(slot)
      : isTiming || this.hasRun.get(slot) !== 0;
  }

  /** Within a transaction: starts or cancels the wait, and fires the rule if a block is due. */
  review(slot: Slot): void {
    const holds = this.holds(slot);
    if (!holds) this.cancelWait(slot);
    // The timers follow only the rule's own column.
    else if (this.due?.isInherited(slot)) this.due.write(slot, this.due.get(slot));
    else if (this.due?.get(slot) === 0 && this.hasRun.get(slot) === 0)
      this.due.write(slot, this.dueTime(slot));
    if (this.isDue(slot, holds)) this.signal.write(slot, (this.signal.get(slot) as number) + 1);
  }

  /** It changes with each review of the row that does anything. */
  reviewsOf(slot: Slot): string {
    return `${this.signal.get(slot)} ${this.due?.get(slot)}`;
  }

  cancelWait(slot: Slot): void {
    this.due?.write(slot, 0);
  }

  /** The firing. Things may have changed since it was queued. */
  fire(slot: Slot, context: RuleContext | undefined): unknown {
    const holds = this.holds(slot);
    if (!this.isDue(slot, holds)) return SKIPPED;
    this.hasRun.write(slot, Number(holds));
    const block = holds ? this.rule.onHolding : this.rule.onFailing;
    return void block?.(this.expression.table.rows[slot]!, context);
  }

  private isDue(slot: Slot, holds: boolean): boolean {
    if (holds === (this.hasRun.get(slot) !== 0)) return false;
    return !holds || this.due === undefined || (this.due.get(slot) !== 0 && !this.isWaiting(slot));
  }

  private isWaiting(slot: Slot): boolean {
    const due = this.due?.get(slot);
    // The process that found the time due may have a clock that is ahead of this one's.
    return due !== undefined && due > this.clock.now() && this.reached!.get(slot) !== due;
  }

  private dueTime(slot: Slot): number {
    const { subscription, table } = this.expression;
    const given = this.expression.evaluate(slot, undefined, this.rule.duration);
    const duration = parseDuration(given);
    if (duration !== undefined) return duration === 0 ? AT_ONCE : this.clock.now() + duration;
    const { label, place } = subscription;
    throw new RulewrightError(
      "invalid_argument",
      `In ${label} (${place.file}:${place.line}), "for" is ${show(given)} for ${table.name} row ${table.idAt(slot)}. It takes ${DURATION_FORMS}.`,
    );
  }
}
