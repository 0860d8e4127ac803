import { Counters } from "./counters.js";
import { type Slot, widen } from "../tables/arrays.js";
import type { Part } from "../tables/undo-log.js";
import type { Column } from "../tables/column.js";
import { ruleStateKey } from "../tables/rule-state.js";
import type { Table } from "../tables/table.js";
import type { Body, RulesetType, RuleType } from "./rule.js";
import type { EventType, RuleContext, RulePlace, SubscribedRule } from "../api/rules.js";

export type OldFields = Readonly<Record<string, unknown>>;

interface Invocation {
  readonly anchor: object | undefined;
  readonly event: EventType;
  readonly old: OldFields | undefined;
}

/** One rule in one database. It outlives `unsubscribe`, so that its counts do. */
export class Subscription {
  isActive = false;
  /** Its place among the rules of a row. */
  order = 0;
  /** The rule whose commit last queued this one. Following these finds a runaway's cycle. */
  cause: Subscription | undefined = undefined;
  readonly counters = new Counters();
  readonly place: RulePlace;
  readonly usesContext: boolean;
  private readonly body: Body;
  /** A bit for each slot: whether a firing for that row is in the queue, once the queue has marked it. */
  private waiting = new Int32Array(0);

  constructor(
    readonly ruleset: RulesetType,
    readonly rule: RuleType,
    readonly table: Table,
  ) {
    this.place = { ruleset: ruleset.name, rule: rule.name, file: ruleset.file, line: rule.line };
    this.usesContext = rule.usesContext === true;
    this.body = rule.body;
  }

  get label(): string {
    return `${this.ruleset.name}.${this.rule.name}`;
  }

  /** The parts whose change fires the rule, with the event that each one is. */
  triggers(): [Part, EventType][] {
    const { table, rule } = this;
    if (rule.trigger === "on_delete") return [[table.removal, "row_delete"]];
    if (rule.trigger === "on_time")
      return rule.fields!.map((name) => [rule.Timers!.column(this, name), "row_time"]);
    if (rule.trigger === "when") {
      const time: [Part, EventType][] = rule.Timers ? [[rule.Timers.column(this, ""), "row_time"]] : [];
      return [[this.state("signal"), "row_update"], ...time];
    }
    const insertion: [Part, EventType] = [table.insertion, "row_insert"];
    if (rule.trigger === "on_insert") return [insertion];
    const listed = [...table.columns, ...table.links].filter(
      ({ name }) => name && rule.fields?.includes(name),
    );
    const updates = (rule.fields ? listed : table.columns).map((part): [Part, EventType] => [
      part,
      "row_update",
    ]);
    return rule.trigger === "on_change" ? [insertion, ...updates] : updates;
  }

  /** A hidden column in which a `when` keeps something for each row. */
  state(name: "signal" | "ran" | "due", ruleset = this.ruleset.name, label = this.rule.name): Column {
    return this.table.ruleState(ruleStateKey({ ruleset, rule: `${label}:${name}` }));
  }

  isWaiting(slot: Slot): boolean {
    return slot >>> 5 < this.waiting.length && (this.waiting[slot >>> 5] & (1 << slot)) !== 0;
  }

  startWaiting(slot: Slot): void {
    if (slot >>> 5 >= this.waiting.length)
      this.waiting = widen(this.waiting, (this.table.capacity >>> 5) + 1);
    this.waiting[slot >>> 5] |= 1 << slot;
  }

  stopWaiting(slot: Slot): void {
    if (slot >>> 5 < this.waiting.length) this.waiting[slot >>> 5] &= ~(1 << slot);
  }

  invoke(firing: Invocation): unknown {
    const { body } = this;
    return body(firing.anchor!, this.usesContext === true ? this.context(firing) : undefined);
  }

  describe(): SubscribedRule {
    const { trigger, fields = [], beforeCommit } = this.rule;
    return {
      ...this.place,
      table: this.table.name,
      trigger,
      fields: [...fields],
      ...(beforeCommit && { beforeCommit }),
    };
  }

  context({ event, old }: Omit<Invocation, "anchor">): RuleContext {
    return {
      ruleset_name: this.ruleset.name,
      rule_name: this.rule.name,
      event_type: event,
      table_name: this.table.name,
      gaia_type: this.table.definition.typeId,
      old,
    };
  }
}
