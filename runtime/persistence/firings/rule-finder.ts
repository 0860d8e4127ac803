import type { Engine } from "../../engine/engine.js";
import { hasLabel, identityOf, type RuleIdentity } from "../../rules/identity.js";
import { isBinding } from "../../rules/rule.js";
import type { Subscription } from "../../rules/subscription.js";
import type { PendingFiring } from "../snapshot/snapshot.js";
import { counted } from "../../util/text.js";
import { canRun, findRule, identityOfFiring } from "./matching.js";

type Candidate = RuleIdentity & { readonly subscription: Subscription };

/** The names of the rules that each database has warned of. */
const reported = new WeakMap<Engine, Set<string>>();

/** Finds the rule for a stored firing, among those that are subscribed when it is made. */
export class RuleFinder {
  private readonly rulesets = new Map<string, Candidate[]>();
  private readonly entries: ReadonlyMap<string, string | null>;
  /** A long queue repeats a few rules. */
  private readonly found = new Map<string, Subscription | undefined>();

  constructor(private readonly engine: Engine) {
    this.entries = new Map(Object.entries(engine.settings.migrate.rules ?? {}));
    for (const subscription of engine.subscriptions.active) {
      const { ruleset, rule } = subscription;
      if (!this.rulesets.has(ruleset.name)) this.rulesets.set(ruleset.name, []);
      if (!isBinding(rule))
        this.rulesets.get(ruleset.name)!.push({ ...identityOf(ruleset, rule), subscription });
    }
  }

  /** Whether firings of the ruleset are this process's business. */
  covers(ruleset: string): boolean {
    return (
      this.rulesets.has(ruleset) || [...this.entries.keys()].some((key) => key.split(".")[0] === ruleset)
    );
  }

  find(firing: PendingFiring): Subscription | undefined {
    const { ruleset, rule, table, trigger, watched, fingerprint, peers, event } = firing;
    const key = `${ruleset} ${rule} ${table} ${trigger} ${watched} ${fingerprint} ${peers} ${event}`;
    if (!this.found.has(key)) this.found.set(key, this.search(firing));
    return this.found.get(key);
  }

  /** Whether `migrate.rules` gives up a firing for which there is no rule. */
  isDiscarded(firing: PendingFiring): boolean {
    return this.discards(firing.ruleset, identityOfFiring(firing));
  }

  discards(ruleset: string, rule: RuleIdentity): boolean {
    return (
      this.entries.get(storedName(ruleset, rule)) === null ||
      (this.entries.get(ruleset) === null && !this.rulesets.has(ruleset))
    );
  }

  /** Warns of firings that found no rule, once for each rule. Those that only wait for their ruleset are in order. */
  report(firings: readonly PendingFiring[]): void {
    const { engine } = this;
    const known = reported.get(engine) ?? reported.set(engine, new Set()).get(engine)!;
    const counts = new Map<string, number>();
    for (const firing of firings.filter(({ ruleset }) => this.rulesOf(ruleset))) {
      const name = storedName(firing.ruleset, identityOfFiring(firing));
      if (!known.has(name)) counts.set(name, (counts.get(name) ?? 0) + 1);
    }
    for (const [name, count] of counts) {
      known.add(name);
      const target = this.entries.get(name);
      const advice = target
        ? `migrate.rules hands them to ${target}, but no subscribed rule has that label and takes such firings.`
        : `To run them, give the rule a label and open with migrate: { rules: { "${name}": "${name.split(".")[0]}.LABEL" } }. To discard them, put null in the label's place.`;
      engine.log.warn(
        `The store keeps ${counted(count, "firing")} of ${name}, a rule that has been changed or removed. ${advice}`,
      );
    }
  }

  private search(firing: PendingFiring): Subscription | undefined {
    const identity = identityOfFiring(firing);
    const rule = findRule(identity, this.rulesOf(firing.ruleset) ?? []);
    if (rule && canRun(rule, firing)) return rule.subscription;
    const [ruleset, label] = this.entries.get(storedName(firing.ruleset, identity))?.split(".") ?? [];
    const heir = this.rulesets.get(ruleset)?.find((each) => hasLabel(each) && each.name === label);
    return heir && canRun(heir, firing) ? heir.subscription : undefined;
  }

  /** `migrate.rules` may give a whole ruleset a new name. */
  private rulesOf(ruleset: string): readonly Candidate[] | undefined {
    return this.rulesets.get(ruleset) ?? this.rulesets.get(this.entries.get(ruleset) ?? "");
  }
}

/** What messages and `migrate.rules` call a stored rule. A position alone would come to mean another one. */
function storedName(ruleset: string, rule: RuleIdentity): string {
  const hash = hasLabel(rule) ? undefined : rule.fingerprint?.split(" ")[0];
  return `${ruleset}.${rule.name}${hash ? `#${hash}` : ""}`;
}
