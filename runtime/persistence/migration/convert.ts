import { show } from "../../common/show.js";
import type { FieldDefinition, TableDefinition } from "../../tables/definition.js";
import { ruleStateKey, ruleStateOwner } from "../../tables/rule-state.js";
import { blankOf, fitFor, isWide, typeText } from "../../field-types/index.js";
import { same, type Value } from "../../tables/values.js";
import { identityOfFiring, withIdentity } from "../firings/matching.js";
import {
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
import { migrationNeeded, type Plan } from "./plan.js";

/** Moves a snapshot's data to its places in the new schema. Value links and constraints are left to the caller. */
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
    const before = plan.from.tables[source].fields[sources[i]];
    const { name } = before;
    const values = old.fields[sources[i]];
    const isAsItWas = isWide(before.type) === isWide(field.type) && !plan.narrowed.has(field);
    const convert = converter(plan, before, field);
    result.fields.push(isAsItWas ? values : values.map((value, at) => convert(value, old.ids[at])));
    if (old.identities.has(name)) result.identities.set(field.name, old.identities.get(name)!);
  });
  for (const [key, states] of old?.ruleStates ?? []) {
    const owner = ruleStateOwner(key);
    const field = table.fields.find(
      (_, i) => plan.from.tables[source].fields[sources[i]]?.name === owner.field && sources[i] >= 0,
    );
    if (field || !owner.field) result.ruleStates.set(ruleStateKey({ ...owner, field: field?.name }), states);
  }
  return result;
}

/** Gives a value of `before` as one of `field`. It throws unless that is exactly the same value. */
function converter(
  plan: Plan,
  before: FieldDefinition,
  field: FieldDefinition,
): (value: Value, row: number) => Value {
  const [fit, fitBack] = [fitFor(field), fitFor(before)];
  return (value, row) => {
    if (!plan.narrowed.has(field)) return fit(value)!;
    const fitted = fit(isWide(field.type) ? value : withoutBigints(value));
    if (fitted !== undefined && same(fitBack(fitted)!, value)) return fitted;
    throw migrationNeeded(
      plan.steps,
      `Row ${row} has ${before.name} = ${show(value)}, which ${typeText(field)} cannot hold. Change it under the present schema first, or give up the field's values with migrate: { drop: ["${plan.narrowed.get(field)}"] }.`,
    );
  };
}

function withoutBigints(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutBigints);
  return typeof value === "bigint" ? Number(value) : value;
}

/** A new identity field numbers the rows that are there. */
function newColumn(plan: Plan, field: FieldDefinition, ids: readonly number[]): Value[] {
  const [fit, blank] = [fitFor(field), blankOf(field)];
  if (!field.identity) return ids.map(() => blank);
  if (fit(ids.length) !== undefined) return ids.map((_, at) => fit(at + 1)!);
  const advice = `${field.name}, of type ${field.type}, cannot number ${ids.length} rows. Give it a wider type.`;
  throw migrationNeeded(plan.steps, advice);
}

function convertFiring(firing: PendingFiring, plan: Plan): PendingFiring[] {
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
        olds[i] ? converter(plan, olds[i], field)(values[olds[i].name], firing.row) : blankOf(field),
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
