import type { DeclaredSchema } from "../../tables/declared-schema.js";
import type { SchemaDefinition } from "../../tables/definition.js";
import { childEnds, tableNumber } from "../snapshot/snapshot.js";
import type { Plan } from "./plan.js";

type Sources = Pick<Plan, "tables" | "relationships">;

/**
 * A migration is planned between the schemas as they were declared. This gives the plan's positions in the schemas as
 * they are stored, where each table of pairs goes the way of its many-to-many, whatever it is called now.
 */
export function withPairsTables(
  planned: Sources,
  declared: { readonly from: DeclaredSchema; readonly to: DeclaredSchema },
  from: SchemaDefinition,
  to: SchemaDefinition,
): Sources {
  const plannedPairs = (table: string): { old: string | undefined; flipped: boolean } => {
    const position = declared.to.relationships.findIndex(({ pairsTable }) => pairsTable === table);
    const { source, flipped } = planned.relationships[position];
    return { old: declared.from.relationships[source]?.pairsTable, flipped };
  };
  const tables = to.tables.map((table) => {
    if (table.pairs) return { source: tableNumber(from, plannedPairs(table.name).old ?? ""), fields: [] };
    const plan = planned.tables[declared.to.tables.indexOf(table)];
    return { ...plan, source: from.tables.indexOf(declared.from.tables[plan.source]) };
  });
  const relationships = to.relationships.map((relationship, position) => {
    const plan = planned.relationships[declared.to.relationships.indexOf(relationship)];
    if (plan)
      return { ...plan, source: from.relationships.indexOf(declared.from.relationships[plan.source]) };
    const { old, flipped } = plannedPairs(relationship.child.table);
    const side = childEnds(to, relationship.child.table).indexOf(position);
    return {
      source: old === undefined ? -1 : childEnds(from, old)[flipped ? 1 - side : side],
      flipped: false,
    };
  });
  return { tables, relationships };
}
