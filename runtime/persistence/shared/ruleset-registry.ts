import type { Engine } from "../../engine/engine.js";
import { type RuleType, RulesetType } from "../../rules/rule.js";
import { Subscription } from "../../rules/subscription.js";
import { Subscriptions } from "../../rules/subscriptions.js";
import type { RulesetHeader } from "../snapshot/snapshot.js";
import { ruleFor } from "../firings/pending-firings.js";
import type { SharedFiring } from "./firing.js";

/** PostgreSQL gives an object's keys back in an order of its own. */
const HEADER_KEYS = ["name", "group", "rules", "table", "trigger", "fields", "usesContext"];

/** The rules of a shared database: this process's own, and the headers of those that any has subscribed. */
export class RulesetRegistry {
  /** As stored. */
  headers: readonly RulesetHeader[] = [];
  /** This process's active rules, by ruleset. */
  local = new Map<string, Subscription[]>();
  /** Finds the firings of a commit, for the local rules and the others alike. */
  matcher: Subscriptions;

  constructor(private readonly engine: Engine) {
    this.matcher = engine.subscriptions;
    this.update();
  }

  /** Follows a change of the stored headers, or of this process's subscriptions. */
  update(headers = this.headers): void {
    const { tableSet, subscriptions } = this.engine;
    this.headers = headers;
    this.local = new Map();
    for (const rule of subscriptions.active) {
      const { name } = rule.ruleset;
      if (!this.local.get(name)?.push(rule)) this.local.set(name, [rule]);
    }
    const others = headers.filter(({ name }) => !this.local.has(name)).flatMap((h) => this.standIns(h));
    others.forEach((rule, i) => (rule.order = 2 ** 30 + i));
    this.matcher = new Subscriptions(tableSet, []);
    for (const rule of [...subscriptions.active, ...others]) this.matcher.watch(rule);
  }

  groups(): Map<string, string | undefined> {
    return new Map(this.headers.map(({ name, group }) => [name, group]));
  }

  has(name: string): boolean {
    return this.headers.some((header) => header.name === name);
  }

  /** The stored headers, with this process's version of the rulesets named in `added`, if that changes them. */
  revised(added: readonly string[], retired: readonly string[]): RulesetHeader[] | undefined {
    const headers = new Map(this.headers.map((header) => [header.name, header]));
    for (const name of retired) headers.delete(name);
    for (const name of added) if (this.local.has(name)) headers.set(name, headerOf(this.local.get(name)!));
    const revised = [...headers.values()];
    return JSON.stringify(revised, HEADER_KEYS) === JSON.stringify(this.headers, HEADER_KEYS)
      ? undefined
      : revised;
  }

  /** The local rule that a firing of another process stands for. */
  ruleFor(firing: SharedFiring): Subscription | undefined {
    const rules = this.local.get(firing.ruleset);
    return rules && ruleFor(firing.describe(), rules);
  }

  /** Whether the firing's rule is missing from the latest version of its ruleset. */
  isObsolete(firing: SharedFiring): boolean {
    const header = this.headers.find(({ name }) => name === firing.ruleset);
    return header !== undefined && !ruleFor(firing.describe(), this.standIns(header));
  }

  /** Rules that are never active, and so never run here. Those that a migration has outdated are left out. */
  private standIns({ name, group, rules }: RulesetHeader): Subscription[] {
    const ruleset = new RulesetType(name, "", [], group, []);
    return rules.flatMap((header) => {
      const table = this.engine.tableSet.table(header.table);
      if (!table) return [];
      if (header.trigger === "on_time" && !header.fields!.every((f) => table.columnsByName.has(f))) return [];
      return [new Subscription(ruleset, { ...header, line: 0 } as unknown as RuleType, table)];
    });
  }
}

function headerOf(rules: readonly Subscription[]): RulesetHeader {
  const { name, serialGroup } = rules[0].ruleset;
  return {
    name,
    group: serialGroup,
    rules: rules.map(({ rule: { name, trigger, fields }, table, usesContext }) => ({
      name,
      table: table.definition.name,
      trigger,
      fields,
      usesContext,
    })),
  };
}
