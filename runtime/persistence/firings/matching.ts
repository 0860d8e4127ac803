// Telling which of a ruleset's rules a stored rule is.

import {
  hasLabel,
  hasSameHeader,
  headerText,
  isOfJavaScript,
  type RuleIdentity,
} from "../../rules/identity.js";
import type { PendingFiring } from "../snapshot/snapshot.js";

/** The one of `rules` that `stored` surely is. It goes by the label, and failing that by header and code. */
export function findRule<Rule extends RuleIdentity>(
  stored: RuleIdentity,
  rules: readonly Rule[],
): Rule | undefined {
  const labelled = hasLabel(stored) && rules.find(({ name }) => name === stored.name);
  if (labelled) return labelled;
  const peers = rules.filter((rule) => hasSameHeader(rule, stored));
  const same = peers.filter(({ fingerprint }) => isSameCode(stored.fingerprint, fingerprint));
  if (same.length > 0) return same.length === 1 ? same[0] : undefined;

  // What is left is a rule of the first release, for which there are no two fingerprints to compare.
  const wasCompared =
    isOfJavaScript(stored.fingerprint) && peers.some((rule) => isOfJavaScript(rule.fingerprint));
  if (hasLabel(stored) || wasCompared || stored.peers !== peers.length) return undefined;
  return peers.length === 1 ? peers[0] : peers.find(({ name }) => name === stored.name);
}

/** A migration may have given a stored name several spellings, with `|` between them. */
function isSameCode(a: string | undefined, b: string | undefined): boolean {
  if (a === undefined || b === undefined) return false;
  const [these, those] = [a, b].map((fingerprint) => fingerprint.split(" ").map((word) => word.split("|")));
  return (
    these.length === those.length && these.every((words, i) => words.some((word) => those[i].includes(word)))
  );
}

/** Whether a rule with this header can be given the firing. */
export function canRun({ table, trigger }: RuleIdentity, firing: PendingFiring): boolean {
  if (table !== firing.table) return false;
  if (firing.trigger === "when") return trigger === "when";
  if (firing.event === "row_insert") return trigger === "on_insert" || trigger === "on_change";
  if (firing.event === "row_update") return trigger === "on_update" || trigger === "on_change";
  return trigger === firing.trigger;
}

/** The same text for the firings of one rule, wherever it stands in its ruleset. */
export function ruleKey(rule: RuleIdentity): string {
  return hasLabel(rule)
    ? `${rule.trigger}(${rule.table}) ${rule.name}`
    : `${headerText(rule)} ${rule.fingerprint ?? rule.name}`;
}

export function identityOfFiring(firing: PendingFiring): RuleIdentity {
  const { rule: name, table, trigger, watched: fields, fingerprint, peers } = firing;
  return { name, table, trigger, fields, fingerprint, peers };
}

export function withIdentity(firing: PendingFiring, identity: RuleIdentity): PendingFiring {
  const { name: rule, table, trigger, fields: watched = [], fingerprint, peers } = identity;
  return { ...firing, rule, table, trigger, watched, fingerprint, peers };
}
