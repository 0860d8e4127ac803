import { classNameTaken } from "../../diagnostics/schema/names.js";
import type { Table } from "../../schema/schema.js";
import type { Catalog } from "./catalog.js";

/** Gives each table a class name that is an identifier, and that no other table has. */
export function nameClasses(catalog: Catalog): void {
  const tables = [...catalog.tables.values()].map(({ table }) => table);
  const counts = new Map<string, number>();
  for (const { name } of tables) counts.set(name, (counts.get(name) ?? 0) + 1);

  const owners = new Map<string, Table>();
  for (const table of tables) {
    const shared = counts.get(table.name) !== 1;
    const wanted = pascalCase(shared ? `${table.database}_${table.name}` : table.name);
    const owner = owners.get(wanted);
    table.className = wanted;
    // PascalCase leaves no underscore inside a name, so a numbered name is never one that another table wants.
    for (let number = 2; owners.has(table.className); number++) table.className = `${wanted}_${number}`;
    owners.set(table.className, table);
    if (owner) catalog.report(classNameTaken(table.span, table.name, wanted, table.className, owner.span));
  }
}

/** No reserved word starts with a capital, so the result only needs a valid first character. */
function pascalCase(name: string): string {
  const joined = name.replace(/(?:^_*|_+)(.?)/gu, (_, first: string) => first.toUpperCase());
  return /^\p{ID_Start}/u.test(joined) ? joined : `_${joined}`;
}
