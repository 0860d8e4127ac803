import type { SchemaDefinition } from "../../tables/definition.js";

const TYPES = /^(?:bool|u?int(?:8|16|32|64)|float|double|string)$/;
const KEYS = {
  table: ["name", "typeName", "typeId", "fields"],
  field: ["name", "type", "array", "optional", "identity"],
  relationship: ["name", "parent", "child", "many"],
  end: ["table", "link", "key"],
  index: ["name", "table", "fields", "kind", "unique", "condition"],
};

/** Whether the first release knows all that a schema says. It would ignore or misread anything else. */
export function fitsFormat1({ tables, relationships, indexes }: SchemaDefinition): boolean {
  const haveOnly = (keys: readonly string[], items: readonly object[]): boolean =>
    items.every((item) =>
      Object.entries(item).every(([key, value]) => value === undefined || keys.includes(key)),
    );
  const fields = tables.flatMap((table) => table.fields);
  return (
    fields.every(({ type }) => TYPES.test(type)) &&
    indexes.every(({ kind }) => kind === "range" || kind === "hash") &&
    haveOnly(KEYS.table, tables) &&
    haveOnly(KEYS.field, fields) &&
    haveOnly(KEYS.relationship, relationships) &&
    haveOnly(
      KEYS.end,
      relationships.flatMap(({ parent, child }) => [parent, child]),
    ) &&
    haveOnly(KEYS.index, indexes)
  );
}
