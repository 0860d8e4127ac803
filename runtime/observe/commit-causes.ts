import type { ExpressionInfo } from "../api/formulas.js";
import { ReadTree } from "../formulas/reads/read-tree.js";
import type { RuleHost } from "../rules/host.js";
import type { RuleType } from "../rules/rule.js";
import type { Subscription } from "../rules/subscription.js";
import type { Changes } from "../tables/changes.js";
import { Column } from "../tables/column.js";
import { CellMap } from "./cell-map.js";
import { ChangedInputs, type WritesByRow } from "./changed-inputs.js";
import type { InnerFirings } from "./inner-firings.js";
import { NO_WRITE, type TracedWrites, type Write } from "./traced-writes.js";

/**
 * Works out what happened inside a commit: which writes were made by a formula or a `before_commit` rule, and which
 * write led to each of those or to a `when`. That has to be done at once, while the links are those of the commit.
 */
export class CommitCauses {
  private readonly trees = new Map<Subscription, ReadTree>();
  private readonly hasDerivedFields: boolean;

  constructor(
    private readonly host: RuleHost,
    private readonly writes: TracedWrites,
  ) {
    this.hasDerivedFields = host.tableSet.tables.some(({ columns }) =>
      columns.some(({ isDerived }) => isDerived),
    );
  }

  /** @param first the number of the commit's first write. The others follow it, up to the end of the ring */
  add(changes: Changes, first: number, inner: InnerFirings | undefined): void {
    if (!this.hasDerivedFields && this.host.transactions.phases.isEmpty) return;
    const { ring } = this.writes;
    const start = Math.max(first, ring.oldest);
    const writes = this.writes.between(start, ring.next);
    const numbers = new CellMap<number>();
    writes.forEach(({ part, slot }, i) => numbers.set(part, slot, start + i));
    // In a commit that is larger than the ring, a cause that is not found is among the writes that were dropped.
    const unknown = start > first ? first : NO_WRITE;

    let inputs: ChangedInputs | undefined;
    const found = new Map<Subscription, WritesByRow>();
    const inputOf = (rule: Subscription, slot: number): number => {
      inputs ??= new ChangedInputs(ring, numbers, changes);
      if (!found.has(rule)) found.set(rule, inputs.of(this.treeOf(rule)));
      return found.get(rule)!.get(slot) ?? unknown;
    };

    if (inner) for (const write of writes) nameRule(write, inner, numbers, unknown);
    const { active } = this.host.subscriptions;
    for (const formula of active.filter(({ rule }) => rule.trigger === "derive")) {
      for (const [slot, number] of numbers.of(formula.table.column(formula.rule.fields![0])))
        Object.assign(ring.get(number)!, { maker: formula, cause: inputOf(formula, slot) });
    }
    // All are found before any is added, since adding one can push a write of this commit out of the ring.
    const signals = active
      .filter(({ rule }) => rule.trigger === "when")
      .flatMap((when) =>
        signalledRows(when, changes).map((slot) => ({ when, slot, cause: inputOf(when, slot) })),
      );
    for (const { when, slot, cause } of signals) this.writes.addSignal(when, slot, cause);
  }

  private treeOf(subscription: Subscription): ReadTree {
    if (!this.trees.has(subscription)) {
      const { paths } = subscription.rule as RuleType & ExpressionInfo;
      this.trees.set(subscription, new ReadTree(this.host.tableSet, subscription.table, paths));
    }
    return this.trees.get(subscription)!;
  }
}

function nameRule(write: Write, inner: InnerFirings, numbers: CellMap<number>, unknown: number): void {
  const { part, slot, event } = write;
  if (part instanceof Column && part.isDerived) return;
  const own = inner.writes.get(part, slot);
  const made = own ?? (event === "row_insert" ? inner.writes.get(part.table!.insertion, slot) : undefined);
  if (!made) return;
  const triggers = made.triggers.flatMap((trigger) => numbers.get(trigger, made.slot) ?? []);
  write.maker = made.subscription;
  write.cause = triggers.find((number) => number !== numbers.get(part, slot)) ?? triggers[0] ?? unknown;
  write.replaced = own?.replaced;
}

/** The rows for which the commit has fired a `when`, or started its wait. */
function signalledRows(when: Subscription, changes: Changes): number[] {
  const columns = [when.state("signal"), ...(when.rule.Timers ? [when.state("due")] : [])];
  const slots: number[] = [];
  for (let change = 0; change < changes.count; change++) {
    if (changes.table(change) !== when.table || changes.isRemoved(change)) continue;
    const slot = changes.slot(change);
    if (columns.some((column) => changes.firstEntry(change, column) >= 0 && column.get(slot) !== 0))
      slots.push(slot);
  }
  return slots;
}
