import { RulewrightError } from "../common/errors.js";
import type { Subscription } from "./subscription.js";

/** How many rules of a chain or cycle a message names. */
const NAMES_IN_MESSAGE = 12;

export function tooDeep(subscription: Subscription, limit: number): RulewrightError {
  return new RulewrightError(
    "runaway_rules",
    `More than ${limit} firings followed one from another, so the next was abandoned. ${describeCauses(subscription)} Make a rule stop writing once its work is done, or raise maxChainDepth.`,
  );
}

export function tooMany(subscription: Subscription, limit: number): RulewrightError {
  return new RulewrightError(
    "runaway_rules",
    `Rules caused more than ${limit} firings and inserts in one cascade, so ${subscription.label} was rolled back and the rest abandoned. ${describeCauses(subscription)} Make a rule stop once its work is done, or raise maxCascade.`,
  );
}

/** Follows the latest causes back from a rule, until one comes round again or the application is reached. */
function describeCauses(last: Subscription): string {
  const seen = new Set<Subscription>();
  let rule: Subscription | undefined = last;
  for (; rule && !seen.has(rule); rule = rule.cause) seen.add(rule);
  const back = [...seen];
  const order = (rule ? [...back.slice(back.indexOf(rule)), rule] : back).reverse();
  const names = order
    .slice(-NAMES_IN_MESSAGE)
    .map(({ label, place }) => `${label} (${place.file}:${place.line})`);
  return `The ${rule ? "cycle" : "chain"} is ${order.length > NAMES_IN_MESSAGE ? "… -> " : ""}${names.join(" -> ")}.`;
}
