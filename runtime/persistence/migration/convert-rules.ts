// Carrying what a store knows of rules through a migration.

import { hasLabel, isOfJavaScript, type RuleIdentity } from "../../rules/identity.js";
import type { RulesetHeader } from "../snapshot/metadata.js";
import { tableNumber } from "../snapshot/snapshot.js";
import type { Plan } from "./plan.js";
import { memberName, type Renames } from "./renames.js";

/** The rules on a dropped table go with it. */
export function convertRulesets(rulesets: readonly RulesetHeader[], plan: Plan): RulesetHeader[] {
  const kept = plan.tables.map(({ source }) => plan.from.tables[source]?.name);
  return rulesets.map((ruleset) => ({
    ...ruleset,
    rules: ruleset.rules
      .filter(({ table }) => kept.includes(table))
      .map((rule) => convertIdentity(rule, plan)),
  }));
}

/** The identity that the rule has once its source uses the new names. */
export function convertIdentity<Rule extends RuleIdentity>(rule: Rule, { to, renames }: Plan): Rule {
  const table = renames.get(rule.table) ?? rule.table;
  const { typeName } = to.tables[tableNumber(to, table)];
  return {
    ...rule,
    name: hasLabel(rule) || table === rule.table ? rule.name : `${parseInt(rule.name)}_${typeName}`,
    table,
    fields: rule.fields?.map((name) => renames.get(memberName(rule.table, name))?.split("/")[1] ?? name),
    fingerprint: convertFingerprint(rule.fingerprint, renames),
  };
}

function convertFingerprint(fingerprint: string | undefined, renames: Renames): string | undefined {
  if (fingerprint === undefined || renames.size === 0) return fingerprint;
  // A hash of JavaScript includes the names. Without it, the rule is known by its header.
  if (isOfJavaScript(fingerprint)) return undefined;
  const [hash, ...names] = fingerprint.split(" ");
  const convert = (name: string): string =>
    name.startsWith("/") ? withAlternatives(name, renames) : (renames.get(name) ?? name);
  return [hash, ...names.map(convert)].join(" ");
}

/** A property of an unknown table may or may not be one that was renamed, so `/old` becomes `/old|/new`. */
function withAlternatives(property: string, renames: Renames): string {
  const known = property.split("|");
  const propertyOf = (name: string): string => name.replace(/^[^/]*/, "");
  const more = [...renames]
    .filter(([from]) => known.includes(propertyOf(from)))
    .map(([, to]) => propertyOf(to));
  return [...new Set([...known, ...more])].join("|");
}
