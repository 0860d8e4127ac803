// A row as plain data, with the linked rows that `include` names.

import { RulewrightError } from "../common/errors.js";
import { show } from "../common/show.js";
import { jsonOf, MAX_JSON_DEPTH, type Value } from "../field-types/index.js";
import type { Table } from "../tables/table.js";
import { type Handle, tableOf } from "./handle.js";

interface Inclusion {
  /** `$rowId` if a field or link has the name, as on the row itself. */
  readonly idKey: string;
  readonly links: readonly (Inclusion & { readonly name: string; readonly many: boolean })[];
}

/** @param options `JSON.stringify` passes the row's key here, which is a string */
export function rowToJson(row: Handle, options: unknown): object {
  const { include } = (options ?? {}) as { include?: unknown };
  if (include === undefined) return Object.fromEntries(fieldEntries(row));
  return withLinks(row, readInclusion(tableOf(row), include, 0));
}

function fieldEntries({ $cells, $slot }: Handle): [string, unknown][] {
  return $cells.$table.columns.map(({ name, field }) => [
    name,
    jsonOf(field, $cells[name].get($slot) as Value),
  ]);
}

function withLinks(row: Handle, { idKey, links }: Inclusion): object {
  const entries: [string, unknown][] = [
    [idKey, (row as Handle & { $rowId: number }).$rowId],
    ...fieldEntries(row),
  ];
  for (const link of links) {
    const linked = row.$cells[link.name].get(row.$slot);
    const nest = (other: Handle): object => withLinks(other, link);
    entries.push([
      link.name,
      link.many ? Array.from(linked as Iterable<Handle>, nest) : linked && nest(linked as Handle),
    ]);
  }
  return Object.fromEntries(entries);
}

/** All of it is checked first, so that a mistake shows whether or not there are rows behind the link. */
function readInclusion(table: Table, include: unknown, depth: number): Inclusion {
  const named = table.links.filter(({ name }) => name !== undefined);
  if (typeof include !== "object" || include === null || Array.isArray(include))
    throw badInclude(
      table,
      `takes an object such as { ${named[0]?.name ?? "link"}: true }, not ${show(include)}`,
    );
  if (depth > MAX_JSON_DEPTH)
    throw badInclude(table, `is more than ${MAX_JSON_DEPTH} deep, or contains itself`);
  const links = Object.entries(include).flatMap(([name, inner]: [string, unknown]) => {
    const link = named.find((each) => each.name === name);
    if (!link) {
      const known = named.map((each) => each.name).join(", ") || "none";
      throw badInclude(table, `names ${show(name)}, which is not a link. The table's links are: ${known}`);
    }
    if (inner === false || inner === undefined) return [];
    return { name, many: link.many, ...readInclusion(link.far, inner === true ? {} : inner, depth + 1) };
  });
  const isTaken = [...table.columns, ...named].some(({ name }) => name === "rowId");
  return { idKey: isTaken ? "$rowId" : "rowId", links };
}

function badInclude(table: Table, problem: string): RulewrightError {
  return new RulewrightError("invalid_argument", `In toJSON, the include for ${table.name} ${problem}.`);
}
