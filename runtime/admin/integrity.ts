import { type Snapshot, positionOf, tableNumber } from "../persistence/snapshot/snapshot.js";
import { findDuplicate, updateLinksAndCounters } from "../persistence/snapshot/constraints.js";
import { workingCopy } from "./working-copy.js";
import {
  findBadSingleton,
  findEmptyLink,
  findRepeatedPair,
} from "../persistence/snapshot/link-constraints.js";

/** A link to a missing row, or a second partner in a one-to-one. `at` is the child's position in its table. */
export interface BadLink {
  readonly relationship: number;
  readonly at: number;
  readonly problem: string;
}

/** What is wrong with the rows of a snapshot as a whole, if anything. */
export function findIntegrityProblem(snapshot: Snapshot): string | undefined {
  const ids = Float64Array.from(snapshot.tables.flatMap((table) => table.ids)).sort();
  const repeated = ids.find((id, i) => id === ids[i - 1]);
  if (repeated !== undefined) return `Two rows have the id ${repeated}.`;
  if (ids.at(-1)! >= snapshot.nextId) return `Row ${ids.at(-1)} has an id that was never given out.`;
  for (const { problem } of badLinks(snapshot)) return problem;
  const tableSet = workingCopy(snapshot);
  const problem = findDuplicate(tableSet) ?? findBadSingleton(tableSet);
  if (problem) return problem;
  updateLinksAndCounters(tableSet);
  return findEmptyLink(tableSet) ?? findRepeatedPair(tableSet);
}

export function* badLinks({ schema, tables, links }: Snapshot): Generator<BadLink> {
  for (const [relationship, { name, parent, child, many }] of schema.relationships.entries()) {
    const [parentIds, childIds] = [parent, child].map(({ table }) => tables[tableNumber(schema, table)].ids);
    const taken = new Set<number>();
    for (const [at, id] of links[relationship].parents.entries()) {
      if (id === 0) continue;
      const fault = positionOf(parentIds, id) < 0 ? "is not there" : taken.has(id) && "has another partner";
      if (!many) taken.add(id);
      if (!fault) continue;
      const problem = `${name} links ${child.table} row ${childIds[at]} to ${parent.table} row ${id}, which ${fault}.`;
      yield { relationship, at, problem };
    }
  }
}
