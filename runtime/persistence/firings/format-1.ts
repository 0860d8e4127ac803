import { hasSameHeader, headerText } from "../../rules/identity.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { identityOfFiring } from "./matching.js";

/**
 * Format 1 knows a rule without a label only by its header and position. This adds how many rules had that
 * header, so that a rule which has since been added or removed is noticed. Where the store has no list of rules,
 * as on disk, the firings themselves show it: a commit queued one for each rule with the same header.
 */
export function countPeers(snapshot: Snapshot): Snapshot {
  const rulesets = snapshot.rulesets?.map((ruleset) => ({
    ...ruleset,
    rules: ruleset.rules.map((rule) => ({
      ...rule,
      peers: ruleset.rules.filter((other) => hasSameHeader(other, rule)).length,
    })),
  }));
  const names = new Map<string, Set<string>>();
  const note = (key: string, name: string): Set<string> =>
    names
      .set(key, names.get(key) ?? new Set())
      .get(key)!
      .add(name);
  for (const { name, rules } of rulesets ?? []) {
    for (const rule of rules) note(`${name} ${headerText(rule)}`, rule.name);
  }
  const peers = snapshot.firings.map((firing) =>
    note(`${firing.ruleset} ${headerText(identityOfFiring(firing))}`, firing.rule),
  );
  const firings = snapshot.firings.map((firing, i) => ({ ...firing, peers: peers[i].size }));
  return { ...snapshot, rulesets, firings };
}
