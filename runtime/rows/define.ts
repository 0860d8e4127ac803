import type { SchemaDefinition } from "../tables/definition.js";
import type { HandleClass } from "./handle.js";
import { installMembers } from "./members.js";
import { onlyRow } from "./singletons.js";
import { staticsOf } from "./statics.js";
import { SchemaType, TableType, tableTypes } from "./table-type.js";
import type { Schema } from "./types.js";

/** Completes the row classes of a `.ddl` file, which come in the order of `definition.tables`. */
export function schema(
  classes: readonly { readonly prototype: object; readonly name: string }[],
  definition: SchemaDefinition,
): Schema {
  const types = classes.map((Class, i) => {
    const type = new TableType(definition.tables[i], Class as HandleClass);
    installMembers(Class.prototype, Class.name);
    Object.assign(Class, staticsOf(type, definition));
    if (type.definition.singleton)
      Object.defineProperty(Class, "row", { get: () => onlyRow(type.current("row")) });
    tableTypes.set(Class, type);
    return type;
  });
  return new SchemaType(definition, types) as unknown as Schema;
}
