import type { SchemaType } from "../rows/table-type.js";
import { RulewrightError } from "../common/errors.js";
import { show } from "../common/show.js";
import type { Slot } from "../tables/arrays.js";
import type { Changes } from "../tables/changes.js";
import type { TableSet } from "../tables/table-set.js";
import type { Table } from "../tables/table.js";
import { refuseSecondFormula, refuseUnsubscribing } from "./binding.js";
import { isBinding, RulesetType } from "./rule.js";
import { Subscription } from "./subscription.js";
import type { EventType } from "../api/rules.js";

/** A rule, and the event that a change of some part is to it. */
export interface Watch {
  readonly subscription: Subscription;
  readonly event: EventType;
  /** Whether its firings carry values that only the undo log has. */
  readonly needsUndoLog: boolean;
}

/** Takes the firings that a commit calls for. */
type Fire = (watch: Watch, change: number, slot: Slot) => void;

/** Emptied rather than empty, so that V8 takes it for the same kind of array as the other lists. */
const UNWATCHED: readonly Watch[] = [{} as Watch].slice(1);

/** Which rules a database has, and which of them each change fires. */
export class Subscriptions {
  /** In firing order. */
  active: Subscription[] = [];
  /** Every ruleset that has been subscribed, by name. */
  private readonly known = new Map<string, { ruleset: RulesetType; rules: Subscription[] }>();
  /** By part id, so that rules on other tables and fields cost a commit nothing. */
  private watches: (readonly Watch[])[] = [];
  private readonly byTable = new Map<Table, Subscription[]>();
  private nextOrder = 0;

  constructor(
    private readonly tableSet: TableSet,
    private readonly schemas: readonly SchemaType[],
  ) {}

  all(): Subscription[] {
    return [...this.known.values()].flatMap(({ rules }) => rules);
  }

  find(ruleset: string, rule: string): Subscription | undefined {
    return this.known.get(ruleset)?.rules.find((subscription) => subscription.rule.name === rule);
  }

  subscribe(given: unknown): void {
    const rules = this.rulesOf(given);
    refuseSecondFormula(rules, this.active);
    for (const subscription of rules) {
      if (subscription.isActive) continue;
      subscription.isActive = true;
      subscription.order = this.nextOrder++;
      this.active.push(subscription);
      this.watch(subscription);
    }
  }

  unsubscribe(given: unknown): void {
    const rules = this.rulesOf(given);
    refuseUnsubscribing(rules);
    for (const subscription of rules) subscription.isActive = false;
    this.active = this.active.filter(({ isActive }) => isActive);
    this.watches = this.watches.map((watches) => watches.filter(({ subscription }) => subscription.isActive));
  }

  /** Hands `fire` the firings of the collected changes: row by row, and for each row in firing order. */
  match(changes: Changes, fire: Fire): void {
    const { count } = changes;
    const isPlain = changes.isPlain === true;
    const { undoLog } = this.tableSet;
    for (let change = 0; change < count; change++) {
      const part = isPlain ? undoLog.part(change) : changes.solePart(change);
      const watches = part < 0 ? this.watchesOfNet(changes, change) : this.watchesOf(part);
      for (let i = 0; i < watches.length; i++) {
        fire(watches[i], change, isPlain ? undoLog.slot(change) : changes.slot(change));
      }
    }
  }

  /** Whether any rule watches something that the open transaction has touched. */
  mayFire(): boolean {
    const { undoLog } = this.tableSet;
    for (let entry = 0; entry < undoLog.length; entry++)
      if (this.watchesOf(undoLog.part(entry)).length > 0) return true;
    return false;
  }

  watchesRemoval(table: Table): boolean {
    return (
      this.byTable.get(table)?.some(({ isActive, rule }) => isActive && rule.trigger === "on_delete") ?? false
    );
  }

  /** A removed row's slot will go to a new row, for which no rule is waiting. */
  forgetRemoved(changes: Changes): void {
    for (let change = 0; change < changes.count; change++) {
      if (!changes.isRemoved(change)) continue;
      for (const rule of this.byTable.get(changes.table(change)) ?? [])
        rule.stopWaiting(changes.slot(change));
    }
  }

  private watchesOf(part: number): readonly Watch[] {
    return part < this.watches.length ? this.watches[part] : UNWATCHED;
  }

  private watchesOfNet(changes: Changes, change: number): readonly Watch[] {
    let all = UNWATCHED;
    const { signals } = changes.table(change);
    let parts = changes.parts(change);
    if (signals.length > 0 && changes.isNew(change) && !changes.isRemoved(change)) {
      parts = parts.concat(signals.filter((signal) => changes.firstEntry(change, signal) >= 0));
    }
    for (const { id } of parts) {
      const more = this.watchesOf(id);
      if (more.length > 0) all = all.length === 0 ? more : merge(all, more);
    }
    return all;
  }

  /** Adds to the end of each list, which keeps it in firing order. A binding rule is not fired by commits. */
  watch(
    subscription: Subscription,
    triggers = isBinding(subscription.rule) ? [] : subscription.triggers(),
  ): void {
    for (const [{ id }, event] of triggers) {
      while (this.watches.length <= id) this.watches.push(UNWATCHED);
      const watch = { subscription, event, needsUndoLog: event === "row_delete" || subscription.usesContext };
      this.watches[id] = [...this.watches[id], watch];
    }
  }

  private rulesOf(given: unknown): Subscription[] {
    if (!(given instanceof RulesetType)) return this.rulesNamed(given);
    const known = this.known.get(given.name);
    if (known && known.ruleset !== given) {
      throw new RulewrightError(
        "invalid_argument",
        `Two rulesets are named ${given.name}, in ${known.ruleset.file} and ${given.file}. Rename one.`,
      );
    }
    return known?.rules ?? this.register(given);
  }

  private rulesNamed(name: unknown): Subscription[] {
    const known = this.known.get(name as string);
    if (known) return known.rules;
    const names = [...this.known.keys()].join(", ") || "none";
    throw new RulewrightError(
      "ruleset_not_found",
      `This database knows no ruleset ${show(name)}; it knows ${names}. Pass the ruleset itself the first time.`,
    );
  }

  private register(ruleset: RulesetType): Subscription[] {
    const foreign = ruleset.schemas.find((schema) => !this.schemas.includes(schema));
    if (foreign) {
      const tables = foreign.definition.tables.map(({ typeName }) => typeName);
      throw new RulewrightError(
        "schema_mismatch",
        `The ruleset ${ruleset.name} (${ruleset.file}) was compiled against a schema that this database was not opened with, the one with ${tables.slice(0, 5).join(", ")}. Add the .ddl file that it imports to the option schema.`,
      );
    }
    const rules = ruleset.rules.map(
      (rule) => new Subscription(ruleset, rule, this.tableSet.table(rule.table.definition.name)),
    );
    this.known.set(ruleset.name, { ruleset, rules });
    for (const rule of rules) {
      if (!this.byTable.has(rule.table)) this.byTable.set(rule.table, []);
      this.byTable.get(rule.table)!.push(rule);
    }
    return rules;
  }
}

/** Both lists in firing order, each rule once. */
function merge(a: readonly Watch[], b: readonly Watch[]): Watch[] {
  const merged: Watch[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const lead = i === a.length ? 1 : j === b.length ? -1 : a[i].subscription.order - b[j].subscription.order;
    merged.push(lead <= 0 ? a[i] : b[j]);
    if (lead <= 0) i++;
    if (lead >= 0) j++;
  }
  return merged;
}
