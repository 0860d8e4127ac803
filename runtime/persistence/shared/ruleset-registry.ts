import type { Engine } from "../../engine/engine.js";
import { type RuleType, RulesetType } from "../../rules/rule.js";
import { Subscription } from "../../rules/subscription.js";
import { Subscriptions } from "../../rules/subscriptions.js";
import { canRun, findRule, identityOfFiring } from "../firings/matching.js";
import { RuleFinder } from "../firings/rule-finder.js";
import { sortedJson } from "../snapshot/json.js";
import type { RuleHeader, RulesetHeader } from "../snapshot/metadata.js";
import type { SharedFiring } from "./firing.js";
import { headerOf, isBehind, needsStandIn, rulesToFire, takeOver, versionName } from "./ruleset-versions.js";

/** The rules of a shared database: this process's own, and the headers of those that any has subscribed. */
export class RulesetRegistry {
  /** As stored. */
  headers: readonly RulesetHeader[] = [];
  /** This process's versions of the rulesets that it has subscribed, by name. */
  local = new Map<string, RulesetHeader>();
  /** Finds the firings of a commit, for the local rules and the others alike. */
  matcher!: Subscriptions;
  /** Finds the local rule for a stored firing. */
  finder!: RuleFinder;
  /** What `isStranded` has found, for each rule and event. */
  private stranded = new Map<string, boolean>();

  constructor(private readonly engine: Engine) {
    this.update();
  }

  /** Follows a change of the stored headers, or of this process's subscriptions. */
  update(headers = this.headers): void {
    const { tableSet, subscriptions } = this.engine;
    const rulesets = new Set(subscriptions.active.map(({ ruleset }) => ruleset));
    this.headers = headers;
    this.local = new Map([...rulesets].map((ruleset) => [ruleset.name, headerOf(ruleset)]));
    this.finder = new RuleFinder(this.engine);
    this.stranded = new Map();

    const others: Subscription[] = [];
    const left = new Set<string>();
    for (const header of headers) {
      const own = this.local.get(header.name);
      const { added, replaced } = own ? rulesToFire(own, header) : { added: header.rules, replaced: [] };
      others.push(...this.standIns(header, added));
      for (const { name } of replaced) left.add(`${header.name}.${name}`);
    }
    others.forEach((rule, i) => (rule.order = 2 ** 30 + i));
    this.matcher = new Subscriptions(tableSet, []);
    const own = subscriptions.active.filter(({ label }) => !left.has(label));
    for (const rule of [...own, ...others]) this.matcher.watch(rule);
  }

  groups(): Map<string, string | undefined> {
    return new Map(this.headers.map(({ name, group }) => [name, group]));
  }

  has(name: string): boolean {
    return this.header(name) !== undefined;
  }

  /** The names that this process is present under, for its rulesets and for its versions of them. */
  presence(): string[] {
    return [...this.local.values()].flatMap((own) => [own.name, versionName(own)]);
  }

  /** The names of the stored versions that are newer than this process's. */
  newerVersions(): string[] {
    return this.headers
      .filter((stored) => this.local.has(stored.name) && isBehind(this.local.get(stored.name)!, stored))
      .map(versionName);
  }

  /** The stored rulesets that `migrate.rules` renames or discards. */
  formerRulesets(): string[] {
    const { rules = {} } = this.engine.settings.migrate;
    return this.headers
      .map(({ name }) => name)
      .filter((name) => Object.hasOwn(rules, name) && !this.local.has(name));
  }

  /**
   * The stored headers with this process's rulesets, if that changes them. A newer version stays while it is in use.
   * @param unused those of `newerVersions` that no process has
   */
  revised(retired: readonly string[], unused: readonly string[]): RulesetHeader[] | undefined {
    const headers = new Map(this.headers.map((header) => [header.name, header]));
    for (const name of retired) headers.delete(name);
    for (const [name, own] of this.local) {
      const stored = headers.get(name);
      if (stored && isBehind(own, stored) && !unused.includes(versionName(stored))) continue;
      const header = stored ? takeOver(own, stored) : own;
      const rules = header.rules.filter((rule) => !rule.isFromNewer || !this.finder.discards(name, rule));
      headers.set(name, { ...header, rules });
    }
    const revised = [...headers.values()];
    return sortedJson(revised) === sortedJson(this.headers) ? undefined : revised;
  }

  /** The local rule that a firing of another process stands for. */
  ruleFor(firing: SharedFiring): Subscription | undefined {
    return this.finder.find(firing.describe());
  }

  /** Whether the firing's rule is missing from the current version of its ruleset, so that no worker is expected. */
  readonly isStranded = (firing: SharedFiring): boolean => {
    const key = `${firing.event} ${firing.key}`;
    if (!this.stranded.has(key)) {
      const pending = firing.describe();
      const rules = this.header(firing.ruleset)?.rules.filter(({ isFromNewer }) => !isFromNewer) ?? [];
      const rule = findRule(identityOfFiring(pending), rules);
      this.stranded.set(key, !rule || !canRun(rule, pending));
    }
    return this.stranded.get(key)!;
  };

  private header(name: string): RulesetHeader | undefined {
    return this.headers.find((header) => header.name === name);
  }

  /** Rules that are never active, and so never run here. */
  private standIns({ name, group }: RulesetHeader, rules: readonly RuleHeader[]): Subscription[] {
    const ruleset = new RulesetType(name, "", [], group, []);
    return rules.flatMap((identity) => {
      const table = this.engine.tableSet.table(identity.table);
      if (!table || !needsStandIn(identity)) return [];
      return [new Subscription(ruleset, { ...identity, identity, line: 0 } as unknown as RuleType, table)];
    });
  }
}
