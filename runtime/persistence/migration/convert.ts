import type { Value } from "../../field-types/index.js";
import type { FieldDefinition, TableDefinition } from "../../tables/definition.js";
import { ruleStateKey, ruleStateOwner } from "../../tables/rule-state.js";
import { identityOfFiring, withIdentity } from "../firings/matching.js";
import {
  type FieldValues,
  type Snapshot,
  type LinkSnapshot,
  type FormerLink,
  type PendingFiring,
  positionOf,
  tableNumber,
} from "../snapshot/snapshot.js";
import type { TableSnapshot } from "../snapshot/snapshot.js";
import { mapValues } from "../snapshot/json.js";
import { convertIdentity, convertRulesets } from "./convert-rules.js";
import { converterFor, keepsValues, numberRows } from "./convert-values.js";
import type { Plan } from "./plan.js";

/** Moves a snapshot's data to its places in the new schema. Value links and constraints are left to the caller. */
export function convertSnapshot(snapshot: Snapshot, plan: Plan, now: number): Snapshot {
  const tables = plan.to.tables.map((table, i) => convertTable(snapshot, plan, table, i, now));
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
  const firings = snapshot.firings.flatMap((firing) => convertFiring(firing, plan, now));
  return {
    ...snapshot,
    schema: plan.to,
    tables,
    links,
    firings,
    rulesets: snapshot.rulesets && convertRulesets(snapshot.rulesets, plan),
  };
}

function convertTable(
  snapshot: Snapshot,
  plan: Plan,
  table: TableDefinition,
  position: number,
  now: number,
): TableSnapshot {
  const { source, fields: sources } = plan.tables[position];
  const old = snapshot.tables[source] as TableSnapshot | undefined;
  const result: TableSnapshot = {
    ids: old?.ids ?? [],
    fields: [],
    ruleStates: new Map(),
    identities: new Map(),
  };
  if (!old) return { ...result, fields: table.fields.map(() => []) };
  const olds = plan.from.tables[source].fields;
  const fieldsAt = (at: number): FieldValues =>
    Object.fromEntries(olds.map(({ name }, i) => [name, old.fields[i][at]]));
  const valuesOf = (
    field: FieldDefinition,
    before: FieldDefinition | undefined,
    values: Value[] = [],
  ): Value[] => {
    if (before && keepsValues(plan, before, field)) return values;
    if (!before && field.identity && !plan.converted.has(field))
      return numberRows(plan, field, old.ids.length);
    const convert = converterFor(plan, before, field, now);
    return old.ids.map((id, at) => convert(values[at], id, () => fieldsAt(at)));
  };
  table.fields.forEach((field, i) => {
    result.fields.push(valuesOf(field, olds[sources[i]], old.fields[sources[i]]));
    const last = old.identities.get(olds[sources[i]]?.name);
    if (last !== undefined) result.identities.set(field.name, last);
  });
  for (const [key, states] of old.ruleStates) {
    const owner = ruleStateOwner(key);
    const i = sources.findIndex((each) => each >= 0 && olds[each].name === owner.field);
    if (i < 0 && owner.field) continue;
    // A time that `on_time` has fired for stays fired, whatever it is converted to.
    const follow = (time: number, at: number): number =>
      time !== 0 && time === Number(old.fields[sources[i]][at]) ? Number(result.fields[i][at]) || 0 : time;
    const field = table.fields[i] as FieldDefinition | undefined;
    result.ruleStates.set(
      ruleStateKey({ ...owner, field: field?.name }),
      field && plan.converted.has(field) ? states.map(follow) : states,
    );
  }
  return result;
}

function convertFiring(firing: PendingFiring, plan: Plan, now: number): PendingFiring[] {
  const source = tableNumber(plan.from, firing.table);
  const position = plan.tables.findIndex((table) => table.source === source);
  if (position < 0) return [];
  const { fields } = plan.to.tables[position];
  const olds = plan.tables[position].fields.map(
    (i): FieldDefinition | undefined => plan.from.tables[source].fields[i],
  );
  const converted = mapValues(firing, (values) =>
    Object.fromEntries(
      fields.map((field, i) => [
        field.name,
        converterFor(plan, olds[i], field, now)(olds[i] && values[olds[i].name], firing.row, () => values),
      ]),
    ),
  );
  const convertLink = ({ relationship: old, isParent, row }: FormerLink): FormerLink[] => {
    const relationship = plan.relationships.findIndex(({ source }) => source === old);
    if (relationship < 0) return [];
    return [{ relationship, isParent: isParent !== plan.relationships[relationship].flipped, row }];
  };
  const removed = converted.removed && {
    ...converted.removed,
    links: converted.removed.links.flatMap(convertLink),
  };
  const oldLinks = firing.oldLinks && { oldLinks: firing.oldLinks.flatMap(convertLink) };
  return [
    withIdentity({ ...converted, ...oldLinks, removed }, convertIdentity(identityOfFiring(firing), plan)),
  ];
}
