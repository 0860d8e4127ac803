import type { FieldDefinition, TableDefinition } from "../../tables/definition.js";
import { defaultOf, fitFor, isWide, type Value } from "../../tables/values.js";
import {
  type Snapshot,
  type LinkSnapshot,
  type PendingFiring,
  positionOf,
  tableNumber,
} from "../snapshot/snapshot.js";
import type { TableSnapshot } from "../snapshot/snapshot.js";
import { mapValues } from "../snapshot/json.js";
import { migrationNeeded, type Plan } from "./plan.js";

/** Moves a snapshot's data to its places in the new schema. Value links and constraints are left to settle. */
export function convertSnapshot(snapshot: Snapshot, plan: Plan): Snapshot {
  const tables = plan.to.tables.map((table, i) => convertTable(snapshot, plan, table, i));
  const links = plan.relationships.map(({ source, flipped }, i): LinkSnapshot => {
    const { ids } = tables[tableNumber(plan.to, plan.to.relationships[i].child.table)];
    if (source >= 0 && !flipped) return snapshot.links[source];
    const links = { parents: ids.map(() => 0), stamps: ids.map(() => 0) };
    if (source < 0) return links;
    const { parents, stamps } = snapshot.links[source];
    snapshot.tables[tableNumber(plan.from, plan.from.relationships[source].child.table)].ids.forEach(
      (id, at) => {
        if (parents[at] === 0) return;
        const child = positionOf(ids, parents[at]);
        [links.parents[child], links.stamps[child]] = [id, stamps[at]];
      },
    );
    return links;
  });
  const firings = snapshot.firings.flatMap((firing) => convertFiring(firing, plan));
  return { ...snapshot, schema: plan.to, tables, links, firings };
}

function convertTable(
  snapshot: Snapshot,
  plan: Plan,
  table: TableDefinition,
  position: number,
): TableSnapshot {
  const { source, fields: sources } = plan.tables[position];
  const old = snapshot.tables[source] as TableSnapshot | undefined;
  const result: TableSnapshot = {
    ids: old?.ids ?? [],
    fields: [],
    ruleStates: new Map(),
    identities: new Map(),
  };
  table.fields.forEach((field, i) => {
    if (!old || sources[i] < 0) return void result.fields.push(newColumn(plan, field, result.ids));
    const { name, type } = plan.from.tables[source].fields[sources[i]];
    const values = old.fields[sources[i]];
    result.fields.push(isWide(type) === isWide(field.type) ? values : (values.map(fitFor(field)) as Value[]));
    if (old.ruleStates.has(name)) result.ruleStates.set(field.name, old.ruleStates.get(name)!);
    if (old.identities.has(name)) result.identities.set(field.name, old.identities.get(name)!);
  });
  return result;
}

/** A new identity field numbers the rows that are there. */
function newColumn(plan: Plan, field: FieldDefinition, ids: readonly number[]): Value[] {
  const [fit, blank] = [fitFor(field), defaultOf(field)];
  if (!field.identity) return ids.map(() => blank);
  if (fit(ids.length) !== undefined) return ids.map((_, at) => fit(at + 1)!);
  const advice = `${field.name}, of type ${field.type}, cannot number ${ids.length} rows. Give it a wider type.`;
  throw migrationNeeded(plan.steps, advice);
}

function convertFiring(firing: PendingFiring, plan: Plan): PendingFiring[] {
  const source = tableNumber(plan.from, firing.table);
  const position = plan.tables.findIndex((table) => table.source === source);
  if (position < 0) return [];
  const { name: table, fields } = plan.to.tables[position];
  const oldNames = plan.tables[position].fields.map((i) => plan.from.tables[source].fields[i]?.name);
  const converted = mapValues(firing, (values) =>
    Object.fromEntries(
      fields.map((field, i) => [
        field.name,
        oldNames[i] === undefined ? defaultOf(field) : fitFor(field)(values[oldNames[i]])!,
      ]),
    ),
  );
  const links = firing.removed?.links.flatMap(({ relationship: old, isParent, row }) => {
    const relationship = plan.relationships.findIndex(({ source }) => source === old);
    if (relationship < 0) return [];
    return [{ relationship, isParent: isParent !== plan.relationships[relationship].flipped, row }];
  });
  const watched = firing.watched.map((name) => fields[oldNames.indexOf(name)]?.name ?? name);
  const removed = converted.removed && { ...converted.removed, links: links! };
  // A rule without a label is named after its table.
  const rule = firing.rule.replace(/^(\d+_).*/, (_, number) => number + plan.to.tables[position].typeName);
  return [{ ...converted, rule: table === firing.table ? firing.rule : rule, table, watched, removed }];
}
