import type { Schema, Table } from "../../../ruleset-lang/schema/schema.js";
import type { Mapping } from "../translation.js";
import { writeField, writeLink } from "./accessors.js";
import { toDefinition } from "./definition.js";
import { writeMembers, writeStatics } from "./members.js";
import { localName, nameUnion } from "./names.js";
import { ModuleWriter } from "./writer.js";

/** The module that a `.ddl` file stands for: a row class for each table, and the schema as its default. */
export function generateRowClasses(schema: Schema): { text: string; mappings: Mapping[] } {
  const out = new ModuleWriter();
  out.line`import * as $rw from "rulewright/generated";`;
  for (const table of schema.tables) writeClass(out, schema, table);
  writeSchema(out, schema);
  return { text: out.text, mappings: out.mappings };
}

function writeClass(out: ModuleWriter, schema: Schema, table: Table): void {
  const local = localName(table);
  const isRenamed = local !== table.className;
  const name = { text: local, span: table.span };
  const timestamps = table.fields.filter(({ type }) => type === "timestamp");
  const names = [table.fields, ...(timestamps.length > 0 ? [timestamps] : [])].map(nameUnion).join(", ");
  out.line``;
  out.doc("", table.doc);
  out.line`${isRenamed ? "" : "export "}class ${name} extends $rw.Row<${local}, ${names}> {`;
  for (const field of table.fields) writeField(out, field);
  for (const link of table.links) if (!link.hidden) writeLink(out, link);
  out.line``;
  // This keeps the rows of two tables with the same fields from being assignable to each other.
  out.line`  declare protected readonly $table: never;`;
  writeMembers(out, table);
  writeStatics(out, schema, table);
  out.line`}`;
  if (isRenamed) out.line`export { ${local} as ${{ ...name, text: table.className }} };`;
}

function writeSchema(out: ModuleWriter, schema: Schema): void {
  out.line``;
  out.line`const schema: $rw.Schema = $rw.schema([${schema.tables.map(localName).join(", ")}], {`;
  for (const [key, items] of Object.entries(toDefinition(schema)) as [string, object[]][]) {
    out.line`  ${key}: [`;
    for (const item of items) out.line`    ${JSON.stringify(item)},`;
    out.line`  ],`;
  }
  out.line`});`;
  out.line`export default schema;`;
}
