// Between the dispatcher's queue and the firings in a store.

import { bindingOf, copies } from "../../rows/cells.js";
import { fieldsOf } from "../../rows/drafts.js";
import { type Handle, idOf } from "../../rows/handle.js";
import type { Engine } from "../../engine/engine.js";
import { identityOf } from "../../rules/identity.js";
import type { QueuedFiring } from "../../rules/queue.js";
import type { Subscription } from "../../rules/subscription.js";
import { NONE } from "../../tables/arrays.js";
import type { Table } from "../../tables/table.js";
import type { FieldValues, PendingFiring } from "../snapshot/snapshot.js";
import { RuleFinder } from "./rule-finder.js";

type FiringParts = Pick<QueuedFiring, "subscription" | "event" | "anchor" | "slot" | "old">;

export function toPending({ subscription, event, anchor, slot, old }: FiringParts): PendingFiring {
  const { ruleset, rule, table } = subscription;
  const { fingerprint, peers } = identityOf(ruleset, rule);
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
    old: old as FieldValues | undefined,
    removed: slot === NONE ? describeRemoved(table, anchor as Handle) : undefined,
  };
}

function describeRemoved(table: Table, copy: Handle): PendingFiring["removed"] {
  const links = copies.get(copy)!.flatMap((row, i) => {
    const { relationship, isParent } = table.links[i];
    const position = table.tableSet.relationships.indexOf(relationship);
    return row ? [{ relationship: position, isParent, row: idOf(row as Handle) }] : [];
  });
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
  const { event, row, old, removed } = firing;
  if (removed) return { anchor: copyOf(table, row, removed), slot: NONE, old: removed.fields };
  const slot = table.slotOf(row);
  if (slot === NONE) return { anchor: undefined, slot, old };
  // A rule that has only now come to use `old` finds that nothing has changed.
  const needsOld = rule.usesContext && event !== "row_insert";
  const before = old ?? (needsOld ? fieldsOf(table, (name) => table.column(name).get(slot)) : undefined);
  return { anchor: table.rows[slot], slot, old: before };
}

function copyOf(table: Table, id: number, { fields, links }: NonNullable<PendingFiring["removed"]>): object {
  const linked = table.links.map(({ relationship, isParent, target, many }) => {
    const former = links.find(
      (link) =>
        table.tableSet.relationships[link.relationship] === relationship && link.isParent === isParent,
    );
    return former && !many ? target.rows[target.slotOf(former.row)] : undefined;
  });
  const values = table.columns.map(({ name }) => fields[name]);
  return bindingOf(table).copy(id, values, linked);
}
