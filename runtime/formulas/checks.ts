import type { RuleContext } from "../api/rules.js";
import { RulewrightError, type Violation } from "../common/errors.js";
import { currentFields, oldFields } from "../rules/anchors.js";
import type { RuleHost } from "../rules/host.js";
import type { Slot } from "../tables/arrays.js";
import type { Changes } from "../tables/changes.js";
import type { Table } from "../tables/table.js";
import type { Phase } from "../transactions/phases.js";
import type { Evaluate, Expression, ExpressionRule } from "./expression/expression.js";
import { NetChangeRouter } from "./reads/net-changes.js";

export interface CheckRule extends ExpressionRule {
  /** The condition as it was written. */
  readonly text: string;
  readonly message?: Evaluate | undefined;
}

/** Tests the checks of a database at the end of each transaction. */
export class Checks implements Phase {
  /** Set for a transaction that only recomputes formulas, which checks report on and do not refuse. */
  isSuspended = false;
  private readonly checks: Expression[] = [];
  private readonly router = new NetChangeRouter();

  constructor(private readonly host: RuleHost) {}

  add(check: Expression): void {
    this.checks.push(check);
    this.router.add(check.reads);
  }

  run(start: number): void {
    const { checks } = this;
    const { changes, tableSet } = this.host;
    if (this.isSuspended === true || !this.router.routeOpen(tableSet.undoLog, changes, start)) return;
    let violations: Violation[] | undefined;
    let c = 0;
    try {
      for (; c < checks.length; c++) {
        const { reads, table, subscription } = checks[c];
        const { list, length } = reads.affected();
        if (length === 0) continue;
        const changed = subscription.usesContext === true ? changesBySlot(changes, start, table) : undefined;
        for (let i = 0; i < length; i++) {
          if (table.rows[list[i]] === undefined) continue;
          const context = changed && contextOf(checks[c], list[i], changes, changed.get(list[i]));
          if (checks[c].run(list[i], context) !== false) continue;
          subscription.counters.failed++;
          (violations ??= []).push(violationOf(checks[c], list[i], context));
        }
      }
    } catch (error) {
      checks[c].subscription.counters.failed++;
      throw error;
    } finally {
      for (c = 0; c < checks.length; c++) checks[c].reads.clear();
    }
    if (violations) throw checkFailed(violations);
  }

  reset(): void {
    this.isSuspended = false;
  }

  /** The rows that break a check as they are, with no step to judge: `old` is the row itself. */
  violations(checks: readonly Expression[] = this.checks): Violation[] {
    return checks.flatMap((check) =>
      check.table.slots().flatMap((slot) => {
        const context = check.subscription.usesContext
          ? contextOf(check, slot, this.host.changes, undefined)
          : undefined;
        try {
          return check.evaluate(slot, context) === false ? violationOf(check, slot, context) : [];
        } catch (error) {
          return { ...violationOf(check, slot, context), message: `It cannot be tested: ${String(error)}` };
        }
      }),
    );
  }

  warnOfStoredRows(check: Expression): void {
    const violations = this.violations([check]);
    if (violations.length === 0) return;
    const { label, place } = check.subscription;
    this.host.log.warn(
      `The check ${label} (${place.file}:${place.line}) does not hold for ${violations.length} of the stored rows. ${describe(violations[0])} db.violations() lists them all.`,
    );
  }
}

function changesBySlot(changes: Changes, start: number, table: Table): Map<Slot, number> {
  changes.collect(start);
  const bySlot = new Map<Slot, number>();
  for (let change = 0; change < changes.count; change++)
    if (changes.table(change) === table) bySlot.set(changes.slot(change), change);
  return bySlot;
}

/** @param change absent if the transaction has not touched the row itself */
function contextOf(
  { subscription, table }: Expression,
  slot: Slot,
  changes: Changes,
  change: number | undefined,
): RuleContext {
  if (change !== undefined && changes.isNew(change))
    return subscription.context({ event: "row_insert", old: undefined });
  const old = change === undefined ? currentFields(table, slot) : oldFields(changes, change);
  return subscription.context({ event: "row_update", old });
}

function violationOf(check: Expression, slot: Slot, context: RuleContext | undefined): Violation {
  const { table, subscription } = check;
  const { ruleset, rule } = subscription.place;
  const message =
    ownMessage(check, slot, context) ?? `"${(subscription.rule as CheckRule).text}" does not hold`;
  return { ruleset, rule, table: table.name, rowId: table.idAt(slot), message };
}

/** A message that cannot be made must not hide the failure that it is about. */
function ownMessage(check: Expression, slot: Slot, context: RuleContext | undefined): string | undefined {
  const { message } = check.subscription.rule as CheckRule;
  try {
    return message && check.evaluate(slot, context, message)?.toString();
  } catch {
    return undefined;
  }
}

function describe({ ruleset, rule, table, rowId, message }: Violation): string {
  return `${message} (${ruleset}.${rule}, on ${table} row ${rowId}).`;
}

function checkFailed(violations: readonly Violation[]): RulewrightError {
  const others =
    violations.length > 1 ? ` The error's violations has this and ${violations.length - 1} more.` : "";
  const error = new RulewrightError(
    "check_failed",
    `A check refused the commit: ${describe(violations[0])}${others}`,
  );
  return Object.assign(error, { violations });
}
