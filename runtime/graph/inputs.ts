import type { RelationshipDefinition } from "../tables/definition.js";

/**
 * What the paths of a compiled expression read: `table.field`, `table.link`, or a table whose rows come and go unseen
 * by any link. Tables have the names of their definitions.
 */
export function inputsOf(
  anchor: string,
  paths: readonly string[],
  relationships: readonly RelationshipDefinition[],
): string[] {
  const targets = new Map<string, string>();
  for (const { parent, child } of relationships) {
    if (parent.link) targets.set(`${parent.table}.${parent.link}`, child.table);
    if (child.link) targets.set(`${child.table}.${child.link}`, parent.table);
  }
  const inputs = new Set<string>();
  const follow = (table: string, step: string): string => {
    const rest = step.slice(1);
    if (step.startsWith("/")) return (inputs.add(rest), rest);
    if (step.startsWith("~")) {
      const holder = rest.slice(0, rest.lastIndexOf("."));
      inputs.add(rest).add(holder);
      return holder;
    }
    inputs.add(`${table}.${step}`);
    return targets.get(`${table}.${step}`) ?? table;
  };
  for (const path of paths) path.split("->").reduce(follow, anchor);
  return [...inputs];
}
