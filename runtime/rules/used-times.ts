import { digest } from "../common/digest.js";
import type { Slot } from "../tables/arrays.js";
import type { Column } from "../tables/column.js";
import { ruleStateKey, ruleStateOwner } from "../tables/rule-state.js";
import { hasLabel, identityOf } from "./identity.js";
import type { RulesetType, RuleType } from "./rule.js";
import type { Subscription } from "./subscription.js";

/** The hidden column with the last time of `field` that a rule fired for. Writing it is what fires the rule. */
export function usedTimesColumn({ ruleset, rule, table }: Subscription, field: string): Column {
  return table.ruleState(keyOf(ruleset, rule, field));
}

function keyOf(ruleset: RulesetType, rule: RuleType, field: string): string {
  const name = hasLabel(rule) ? rule.name : `#${digest(identityOf(ruleset, rule).fingerprint!)}`;
  return ruleStateKey({ field, ruleset: ruleset.name, rule: name });
}

/**
 * Which times of one field have fired for one rule.
 *
 * Editing a rule, or its label, gives it a new column. So that it does not fire for every past time again, it
 * also heeds the columns that its ruleset has for rules that are no longer there.
 */
export class UsedTimes {
  private readonly own: Column;
  private former: Column[] = [];
  /** How many hidden columns the table had when `former` was made. Other processes can add more. */
  private columnCount = 0;

  /** @param rulesetNames the name of the rule's ruleset, and those that it used to have */
  constructor(
    readonly subscription: Subscription,
    private readonly field: string,
    private readonly rulesetNames: readonly string[],
  ) {
    this.own = usedTimesColumn(subscription, field);
  }

  has(slot: Slot, time: number): boolean {
    return this.own.get(slot) === time || this.formerColumns().some((column) => column.get(slot) === time);
  }

  add(slot: Slot, time: number): void {
    if (this.has(slot, time)) return;
    this.own.write(slot, time);
    // They hold earlier times, which may fire again now that another has.
    for (const column of this.formerColumns()) column.write(slot, 0);
  }

  private formerColumns(): readonly Column[] {
    const { ruleset, table } = this.subscription;
    if (this.columnCount === table.ruleStates.size) return this.former;
    this.columnCount = table.ruleStates.size;
    const current = ruleset.rules
      .filter((rule) => rule.trigger === "on_time" && rule.table.definition === table.definition)
      .filter(({ fields }) => fields!.includes(this.field))
      .map((rule) => keyOf(ruleset, rule, this.field));
    return (this.former = [...table.ruleStates.values()].filter(({ name }) => {
      const { field, ruleset: owner = ruleset.name } = ruleStateOwner(name);
      return field === this.field && this.rulesetNames.includes(owner) && !current.includes(name);
    }));
  }
}
