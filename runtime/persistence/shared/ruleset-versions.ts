// Processes can run different versions of one ruleset: during a deployment, and after a rollback.

import { digest } from "../../common/digest.js";
import { identityOf, type RuleIdentity } from "../../rules/identity.js";
import { isBinding, type RulesetType } from "../../rules/rule.js";
import { findRule } from "../firings/matching.js";
import type { RuleHeader, RulesetHeader } from "../snapshot/metadata.js";

/** Binding rules have no firings, and every writer has them, so they are left out. */
export function headerOf(ruleset: RulesetType): RulesetHeader {
  const { name, serialGroup: group } = ruleset;
  const rules = ruleset.rules
    .filter((rule) => !isBinding(rule))
    .map((rule) => ({
      ...identityOf(ruleset, rule),
      usesContext: rule.usesContext === true,
    }));
  const version = digest(JSON.stringify([group, rules]));
  return { name, group, rules, version, versions: [version] };
}

/** The name under which the processes with this version are present. */
export function versionName({ name, version }: RulesetHeader): string {
  return `${name}@${version}`;
}

/** Whether the store saw `own` before it saw the stored version. */
export function isBehind(own: RulesetHeader, { version, versions = [] }: RulesetHeader): boolean {
  return versions.includes(own.version!) && versions.indexOf(own.version!) < versions.indexOf(version!);
}

/**
 * The header once `own` is the current version. The rules that newer versions have added stay in it: their
 * workers may only be restarting, and must then find a firing for every commit.
 */
export function takeOver(own: RulesetHeader, stored: RulesetHeader): RulesetHeader {
  const versions = [...new Set([...(stored.versions ?? []), own.version!])];
  if (versions.at(-1) === own.version) return { ...own, versions };
  const added = differences(own.rules, stored.rules).flatMap(({ ours, theirs }) =>
    ours.length === 0 ? theirs : [],
  );
  const newer = isBehind(own, stored) ? added : added.filter(({ isFromNewer }) => isFromNewer);
  return {
    ...own,
    versions,
    rules: [...own.rules, ...newer.map((rule) => ({ ...rule, isFromNewer: true }))],
  };
}

/**
 * The rules that fire for the commits of a process with `own`: its own, and those that the stored version adds.
 * A rule that was edited must not fire in both forms. So where rules were both edited and added, and the two
 * cannot be told apart, the stored ones fire in the place of this process's.
 */
export function rulesToFire(
  own: RulesetHeader,
  stored: RulesetHeader,
): { added: RuleHeader[]; replaced: RuleHeader[] } {
  const grown = differences(own.rules, stored.rules).filter(
    ({ ours, theirs }) => theirs.length > ours.length && needsStandIn(theirs[0]),
  );
  return { added: grown.flatMap(({ theirs }) => theirs), replaced: grown.flatMap(({ ours }) => ours) };
}

/** Whether processes that lack the rule queue its firings. The rows themselves show that a time or a condition is due. */
export function needsStandIn({ trigger }: RuleIdentity): boolean {
  return trigger !== "on_time" && trigger !== "when";
}

interface Difference {
  readonly ours: RuleHeader[];
  readonly theirs: RuleHeader[];
}

/** The rules that only one of two versions has, in groups within which one could be an edit of another. */
function differences(ours: readonly RuleHeader[], theirs: readonly RuleHeader[]): Difference[] {
  const groups = new Map<string, Difference>();
  const groupOf = ({ table, trigger }: RuleIdentity): Difference => {
    const key = ["on_delete", "on_time", "when"].includes(trigger) ? `${table} ${trigger}` : table;
    return groups.get(key) ?? groups.set(key, { ours: [], theirs: [] }).get(key)!;
  };
  const matches = theirs.map((rule) => findRule(rule, ours));
  for (const rule of theirs.filter((_, i) => !matches[i])) groupOf(rule).theirs.push(rule);
  for (const rule of ours.filter((each) => !matches.includes(each))) groupOf(rule).ours.push(rule);
  return [...groups.values()];
}
