// Between the dispatcher's queue and the firings that a store owes.

import { bindingOf, copies } from "../../rows/cells.js";
import { fieldsOf } from "../../rows/drafts.js";
import { type Handle, idOf } from "../../rows/handle.js";
import type { Engine } from "../../engine/engine.js";
import type { QueuedFiring } from "../../rules/queue.js";
import type { Subscription } from "../../rules/subscription.js";
import { NONE } from "../../tables/arrays.js";
import type { Table } from "../../tables/table.js";
import type { FieldValues, PendingFiring } from "../snapshot/snapshot.js";

type FiringParts = Pick<QueuedFiring, "subscription" | "event" | "anchor" | "slot" | "old">;

export function toPending({ subscription, event, anchor, slot, old }: FiringParts): PendingFiring {
  const { ruleset, rule, table } = subscription;
  return {
    ruleset: ruleset.name,
    rule: rule.name,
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

/** Queues the firings of the rulesets that are subscribed, and gives the others back. */
export function restoreFirings(engine: Engine, firings: readonly PendingFiring[]): PendingFiring[] {
  const rulesets = new Map<string, Subscription[]>();
  for (const rule of engine.subscriptions.active) {
    rulesets.set(rule.ruleset.name, [...(rulesets.get(rule.ruleset.name) ?? []), rule]);
  }
  const orphans = new Map<string, number>();
  for (const firing of firings) {
    const rules = rulesets.get(firing.ruleset);
    const rule = rules && ruleFor(firing, rules);
    const label = `${firing.ruleset}.${firing.rule}`;
    if (rule) restore(engine, rule, firing);
    else if (rules) orphans.set(label, (orphans.get(label) ?? 0) + 1);
  }
  for (const [label, count] of orphans) {
    engine.log.warn(`The store owed ${count} firings of ${label}, a rule that is gone. They were dropped.`);
  }
  return firings.filter(({ ruleset }) => !rulesets.has(ruleset));
}

/** A rule without a label is named by its position, which an edit can shift. So its header counts first. */
export function ruleFor(firing: PendingFiring, rules: readonly Subscription[]): Subscription | undefined {
  const able = rules.filter(
    ({ rule, table }) =>
      table.definition.name === firing.table &&
      (rule.trigger === firing.trigger ||
        (rule.trigger === "on_change" && /insert|update/.test(firing.event))),
  );
  const alike = able.filter(
    ({ rule }) => rule.trigger === firing.trigger && `${rule.fields ?? []}` === `${firing.watched}`,
  );
  const hasName = ({ rule }: Subscription): boolean => rule.name === firing.rule;
  if (!/^\d/.test(firing.rule)) return able.find(hasName);
  return alike.find(hasName) ?? (alike.length === 1 ? alike[0] : able.find(hasName));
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
