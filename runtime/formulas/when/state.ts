import type { Migration } from "../../api/database.js";
import type { Subscription } from "../../rules/subscription.js";
import type { Slot } from "../../tables/arrays.js";
import type { Column } from "../../tables/column.js";

/** A number that a `when` keeps for each row. Until it is written, it is what the rule kept under a former name. */
export class ConditionState {
  private readonly own: Column;
  private readonly former: readonly Column[];

  constructor(subscription: Subscription, name: "ran" | "due", { rules = {} }: Migration) {
    this.own = subscription.state(name);
    this.former = Object.entries(rules)
      .filter(([from, to]) => from !== to && (to === subscription.ruleset.name || to === subscription.label))
      .map(([from]) => subscription.state(name, ...from.split(".", 2)));
  }

  get(slot: Slot): number {
    let value = this.own.get(slot) as number;
    for (let i = 0; i < this.former.length; i++) value ||= this.former[i].get(slot) as number;
    return value;
  }

  isInherited(slot: Slot): boolean {
    return this.former.length > 0 && this.get(slot) !== this.own.get(slot);
  }

  write(slot: Slot, value: number): void {
    this.own.write(slot, value);
    for (let i = 0; i < this.former.length; i++) this.former[i].write(slot, 0);
  }
}
