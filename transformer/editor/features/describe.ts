import type { Target } from "../../../ruleset-lang/analysis/model/result.js";
import type { Field, Link } from "../../../ruleset-lang/schema/schema.js";
import { readType } from "../../codegen/rows/accessors.js";
import { typeAndOrigin } from "../../../runtime/field-types/index.js";

/** A field's or link's type, as the schema spells it. */
export function typeOf(member: Field | Link): string {
  if ("inverse" in member) return `references ${member.to.name}${member.many ? "[]" : ""}`;
  return typeAndOrigin(member);
}

/** What something is, on one line, and its doc comment. */
export function describe(target: Target): { line: string; doc?: string | undefined } {
  switch (target.kind) {
    case "table":
      return { line: `table ${target.table.name} -- class ${target.table.className}`, doc: target.table.doc };
    case "field": {
      const { table, field } = target;
      return {
        line: `${table.name}.${field.name} ${typeOf(field)} -- ${readType(field).replace("$rw.", "")}`,
        doc: field.doc,
      };
    }
    case "link":
      return {
        line: `${target.table.name}.${target.link.name} ${typeOf(target.link)}`,
        doc: target.link.doc,
      };
    case "tag": {
      const { name, table } = target.tag;
      return { line: `${name.text}:${table?.name ?? "?"} -- a tag`, doc: table?.doc };
    }
  }
}
