import type { EndDefinition, RelationshipDefinition } from "../../tables/definition.js";
import { tableNumber } from "../snapshot/snapshot.js";
import type { Planning } from "./plan.js";
import { linksOf, memberName } from "./renames.js";
import { keyFields } from "../../util/link-text.js";

export interface RelationshipSource {
  readonly source: number;
  /** Parent and child have changed places, as they do in a one-to-one when its tables are reordered. */
  readonly flipped: boolean;
}

const NEW: RelationshipSource = { source: -1, flipped: false };

const isByValue = (end: EndDefinition): boolean => keyFields(end).length > 0;

/** A relationship is known by its links, since its own name may be made up from either of them. */
export function planRelationships(planning: Planning): RelationshipSource[] {
  const { from, to, entries, successors, steps } = planning;
  const links = matchLinks(planning);
  const linkAt = ({ table, link = "" }: EndDefinition): MatchedLink | undefined =>
    links.get(memberName(table, link));

  /** 0 unless the tables are the same, and then higher for each link that is the same too. */
  const likeness = (old: RelationshipDefinition, ends: EndDefinition[], name: string): number => {
    const pairs = [old.parent, old.child].map((end, i) => [end, ends[i]]);
    if (pairs.some(([before, end]) => successors.get(before.table)?.table.name !== end.table)) return 0;
    const sameLinks = pairs.filter(([before, { link }]) => link && link === linkAt(before)?.successor);
    return 2 * sameLinks.length + (old.name === name || entries.isRenamed(old.name, name) ? 1 : 0);
  };

  const candidates = to.relationships.flatMap(({ name, parent, child, pairsTable }, target) =>
    from.relationships.flatMap((old, source) => {
      if (!pairsTable !== !old.pairsTable) return [];
      // Links that were made by hand cannot be kept where values decide.
      if (isByValue(parent) && !isByValue(old.parent)) return [];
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
    const narrows = old.many && !old.pairsTable && (flipped || !to.relationships[target].many);
    if (narrows && !isByValue(old.parent)) continue;
    kept.add(source);
    sources[target] = narrows ? { ...NEW } : { source, flipped };
  }

  sources.forEach((source, i) => noteRenames(planning, source, to.relationships[i]));

  for (const { name, parent, child } of from.relationships.filter((_, i) => !kept.has(i))) {
    const text = `drop relationship ${name}`;
    if (isByValue(parent) || !successors.has(parent.table) || !successors.has(child.table)) {
      steps.push({ text });
      continue;
    }
    const { table, link } = parent.link ? parent : child;
    const spellings = [name, ...[parent, child].flatMap((end) => linkAt(end)?.spellings ?? [])];
    steps.push(entries.loss(text, `${from.tables[tableNumber(from, table)].typeName}.${link}`, spellings));
  }
  for (const { name } of to.relationships.filter((_, i) => sources[i] === NEW)) {
    steps.push({ text: `add relationship ${name}` });
  }
  return sources;
}

interface MatchedLink {
  /** The name that it has in the new schema, going by names alone. */
  readonly successor: string | undefined;
  readonly spellings: string[];
}

/** The links of the tables that stay, by their old `memberName`. */
function matchLinks({ from, to, entries, successors }: Planning): Map<string, MatchedLink> {
  const links = new Map<string, MatchedLink>();
  for (const [name, { table, spellings: prefixes }] of successors) {
    const [olds, news] = [linksOf(from, name), linksOf(to, table.name)];
    const { sources, spellings } = entries.matchMembers(table, prefixes, olds, news);
    olds.forEach((link, i) =>
      links.set(memberName(name, link), { successor: news[sources.indexOf(i)], spellings: spellings(link) }),
    );
  }
  return links;
}

function noteRenames(
  { from, renames }: Planning,
  { source, flipped }: RelationshipSource,
  { parent, child }: RelationshipDefinition,
): void {
  if (source < 0) return;
  const olds = [from.relationships[source].parent, from.relationships[source].child];
  (flipped ? [child, parent] : [parent, child]).forEach(({ table, link }, i) => {
    if (!link || !olds[i].link) return;
    const [oldName, newName] = [memberName(olds[i].table, olds[i].link), memberName(table, link)];
    if (oldName !== newName) renames.set(oldName, newName);
  });
}
