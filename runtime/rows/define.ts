import type { SchemaDefinition } from "../tables/definition.js";
import type { HandleClass } from "./handle.js";
import { installMembers } from "./members.js";
import { Row } from "./row.js";
import { onlyRow } from "./singletons.js";
import { staticsOf } from "./statics.js";
import { SchemaType, TableType, tableTypes } from "./table-type.js";
import type { Schema } from "./types.js";

/** Completes the row classes of a `.ddl` file, which come in the order of `definition.tables`. Tables of pairs come last. */
export function schema(
  classes: readonly { readonly prototype: object; readonly name: string }[],
  definition: SchemaDefinition,
): Schema {
  const types = definition.tables.map((table, i) => {
    const Class = table.pairs ? class Pair extends Row {} : classes[i];
    const type = new TableType(table, Class as HandleClass);
    installMembers(Class.prototype, Class.name);
    Object.assign(Class, staticsOf(type, definition));
    if (type.definition.singleton)
      Object.defineProperty(Class, "row", { get: () => onlyRow(type.current("row")) });
    tableTypes.set(Class, type);
    return type;
  });
  return new SchemaType(definition, types) as unknown as Schema;
}
