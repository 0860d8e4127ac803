// Between the dispatcher's queue and the firings in a store.

import { bindingOf, copies } from "../../rows/cells.js";
import { fieldsOf } from "../../rows/drafts.js";
import { type Handle, idOf } from "../../rows/handle.js";
import type { Engine } from "../../engine/engine.js";
import { identityOf } from "../../rules/identity.js";
import { linkedRowsOf, withLinks } from "../../rules/old-row.js";
import type { QueuedFiring } from "../../rules/queue.js";
import type { Subscription } from "../../rules/subscription.js";
import { NONE } from "../../tables/arrays.js";
import type { Removal, Table } from "../../tables/table.js";
import type { FieldValues, FormerLink, PendingFiring } from "../snapshot/snapshot.js";
import { RuleFinder } from "./rule-finder.js";

type FiringParts = Pick<QueuedFiring, "subscription" | "event" | "anchor" | "slot" | "old">;

export function toPending({ subscription, event, anchor, slot, old }: FiringParts): PendingFiring {
  const { ruleset, rule, table } = subscription;
  const { fingerprint, peers } = identityOf(ruleset, rule);
  const linked = old && linkedRowsOf(old);
  return {
    ruleset: ruleset.name,
    rule: rule.name,
    fingerprint,
    peers,
    trigger: rule.trigger,
    watched: rule.fields ?? [],
    table: table.definition.name,
    row: idOf(anchor as Handle),
    event,
    old: old && ({ ...old } as FieldValues),
    ...(linked && { oldLinks: describeLinks(table, linked) }),
    removed: slot === NONE ? describeRemoved(table, anchor as Handle) : undefined,
  };
}

function describeLinks(table: Table, linked: Removal["linked"]): FormerLink[] {
  return linked.flatMap((row, i) => {
    const { relationship, isParent } = table.links[i];
    const position = table.tableSet.relationships.indexOf(relationship);
    return row ? [{ relationship: position, isParent, row: idOf(row as Handle) }] : [];
  });
}

function describeRemoved(table: Table, copy: Handle): PendingFiring["removed"] {
  const links = describeLinks(table, copies.get(copy)!);
  return { fields: fieldsOf(table, (name) => copy.$cells[name].get(copy.$slot)) as FieldValues, links };
}

/** Queues the firings whose rules are subscribed, and gives back those that have to stay in the store. */
export function restoreFirings(engine: Engine, firings: readonly PendingFiring[]): PendingFiring[] {
  const finder = new RuleFinder(engine);
  const kept: PendingFiring[] = [];
  for (const firing of firings) {
    const rule = finder.find(firing);
    if (rule) restore(engine, rule, firing);
    else if (!finder.isDiscarded(firing)) kept.push(firing);
  }
  finder.report(kept);
  return kept;
}

function restore({ dispatcher }: Engine, rule: Subscription, firing: PendingFiring): void {
  const { anchor, slot, old } = revive(rule, firing);
  if (anchor) dispatcher.restore(rule, firing.event, anchor, slot, old);
}

/** What a rule needs to run a stored firing. There is no anchor if its row has gone since. */
export function revive(
  rule: Subscription,
  firing: PendingFiring,
): Pick<FiringParts, "anchor" | "slot" | "old"> {
  const { table } = rule;
  const { event, row, old, oldLinks, removed } = firing;
  const slot = removed ? NONE : table.slotOf(row);
  if (slot === NONE && !removed) return { anchor: undefined, slot, old };
  const anchor = removed ? copyOf(table, row, removed) : table.rows[slot];
  if (event === "row_insert" || (!old && !rule.usesContext)) return { anchor, slot, old };
  // A rule that has only now come to use `old` finds that nothing has changed.
  const fields = old ?? removed?.fields ?? fieldsOf(table, (name) => table.column(name).get(slot));
  const former = oldLinks ?? removed?.links;
  const linked = former
    ? findLinked(table, former)
    : table.links.map((link) => (link.many ? undefined : link.target.rows[link.first(slot)]));
  return { anchor, slot, old: withLinks(table, { ...fields }, linked) };
}

function findLinked(table: Table, links: readonly FormerLink[]): Removal["linked"] {
  return table.links.map(({ relationship, isParent, target, many }) => {
    const former = links.find(
      (link) =>
        table.tableSet.relationships[link.relationship] === relationship && link.isParent === isParent,
    );
    return former && !many ? target.rows[target.slotOf(former.row)] : undefined;
  });
}

function copyOf(table: Table, id: number, { fields, links }: NonNullable<PendingFiring["removed"]>): object {
  const values = table.columns.map(({ name }) => fields[name]);
  return bindingOf(table).copy(id, values, findLinked(table, links));
}
