import type { EndDefinition, RelationshipDefinition, TableDefinition } from "../../tables/definition.js";
import { tableNumber } from "../snapshot/snapshot.js";
import { memberSpellings } from "./entries.js";
import type { Planning } from "./plan.js";

export interface RelationshipSource {
  readonly source: number;
  /** Parent and child have changed places, as they do in a one-to-one when its tables are reordered. */
  readonly flipped: boolean;
}

const NEW: RelationshipSource = { source: -1, flipped: false };

/**
 * A relationship is known by its links, since its own name may be made up from either of them.
 * @param successors what each old table has become, by its old name
 */
export function planRelationships(
  { from, to, entries, steps }: Planning,
  successors: ReadonlyMap<string, TableDefinition>,
): RelationshipSource[] {
  const spellings = ({ table, link }: EndDefinition, name = link): string[] =>
    name ? memberSpellings([from.tables[tableNumber(from, table)], successors.get(table)], name) : [];

  /** 0 unless the tables are the same, and then higher for each link that is the same too. */
  const likeness = (old: RelationshipDefinition, ends: EndDefinition[], name: string): number => {
    const pairs = [old.parent, old.child].map((end, i) => [end, ends[i]]);
    if (pairs.some(([before, end]) => successors.get(before.table)?.name !== end.table)) return 0;
    const scores = pairs.map(([before, { link }]): number => {
      const renamed = entries.renamed(spellings(before));
      if (link && renamed && spellings(before, link).includes(renamed)) return 2;
      return link && link === before.link ? 4 : 0;
    });
    return scores[0] + scores[1] + (old.name === name || entries.renamed([old.name]) === name ? 1 : 0);
  };

  const candidates = to.relationships.flatMap(({ name, parent, child }, target) =>
    from.relationships.flatMap((old, source) => {
      // Links that were made by hand cannot be kept where values decide.
      if (parent.key !== undefined && old.parent.key === undefined) return [];
      const straight = { target, source, flipped: false, score: likeness(old, [parent, child], name) };
      const flipped = { target, source, flipped: true, score: likeness(old, [child, parent], name) };
      return [straight, flipped].filter(({ score }) => score > 0);
    }),
  );
  const sources = to.relationships.map(() => NEW);
  const kept = new Set<number>();
  for (const { target, source, flipped } of candidates.sort((a, b) => b.score - a.score)) {
    if (kept.has(source) || sources[target] !== NEW) continue;
    const old = from.relationships[source];
    const narrows = old.many && (flipped || !to.relationships[target].many);
    if (narrows && old.parent.key === undefined) continue;
    kept.add(source);
    sources[target] = narrows ? { ...NEW } : { source, flipped };
  }

  for (const { name, parent, child } of from.relationships.filter((_, i) => !kept.has(i))) {
    const links = [...spellings(parent), ...spellings(child)];
    const isHarmless =
      parent.key !== undefined || !successors.has(parent.table) || !successors.has(child.table);
    const needsDrop = isHarmless || entries.dropped([name, ...links]) ? undefined : links[1];
    steps.push({ text: `drop relationship ${name}`, needsDrop });
  }
  for (const { name } of to.relationships.filter((_, i) => sources[i] === NEW)) {
    steps.push({ text: `add relationship ${name}` });
  }
  return sources;
}
