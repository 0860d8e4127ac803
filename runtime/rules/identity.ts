// How a store knows a rule again after the program has been edited.

import type { Trigger } from "../api/rules.js";
import { digest } from "../common/digest.js";
import type { RulesetType, RuleType } from "./rule.js";

/** What a store records of a rule. */
export interface RuleIdentity {
  /** Its label, or else its position and table, as in `2_item`. */
  readonly name: string;
  readonly table: string;
  readonly trigger: Trigger;
  readonly fields?: readonly string[] | undefined;
  /** See `RuleInfo.fingerprint`. Stores of format 1 have none. */
  readonly fingerprint?: string | undefined;
  /** Where the compiler gave no fingerprint: how many rules of the ruleset had this header. */
  readonly peers?: number | undefined;
}

/** Starts a fingerprint that was taken of a rule's JavaScript, because its compiler gave none. */
const OF_JAVASCRIPT = "js-";

const identities = new WeakMap<RulesetType, RuleIdentity[]>();

export function identityOf(ruleset: RulesetType, rule: RuleType): RuleIdentity {
  if (rule.identity) return rule.identity;
  if (!identities.has(ruleset)) identities.set(ruleset, identify(ruleset.rules));
  return identities.get(ruleset)![ruleset.rules.indexOf(rule)];
}

function identify(rules: readonly RuleType[]): RuleIdentity[] {
  const plain = rules.map(({ name, table, trigger, fields, fingerprint, body }) => ({
    name,
    table: table.definition.name,
    trigger,
    fields,
    fingerprint: fingerprint ?? OF_JAVASCRIPT + digest(String(body).replace(/\s+/g, " ")),
  }));
  return plain.map((rule) => {
    const peers = plain.filter((other) => hasSameHeader(other, rule));
    // Copies of one rule are numbered, so that each keeps its own firings.
    const copy = peers.filter(({ fingerprint }) => fingerprint === rule.fingerprint).indexOf(rule);
    return {
      ...rule,
      fingerprint: copy === 0 ? rule.fingerprint : rule.fingerprint.replace(/^\S+/, `$&-${copy + 1}`),
      ...(isOfJavaScript(rule.fingerprint) && { peers: peers.length }),
    };
  });
}

export function hasLabel({ name }: Pick<RuleIdentity, "name">): boolean {
  return !/^\d/.test(name);
}

export function isOfJavaScript(fingerprint: string | undefined): boolean {
  return fingerprint?.startsWith(OF_JAVASCRIPT) ?? false;
}

export function hasSameHeader(a: RuleIdentity, b: RuleIdentity): boolean {
  return headerText(a) === headerText(b);
}

/** The order of the fields does not matter to a rule. */
export function headerText({ trigger, table, fields = [] }: RuleIdentity): string {
  return `${trigger}(${table}: ${[...fields].sort().join(", ")})`;
}
