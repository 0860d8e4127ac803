// A getter and setter for each field and link. They are written out, not made in a loop at run time,
// because V8 then specialises each one for its column.

import type { Field, Link } from "../../../ruleset-lang/schema/schema.js";
import { typeOf } from "../../../runtime/field-types/index.js";
import { localName } from "./names.js";
import type { ModuleWriter } from "./writer.js";

export function writeField(out: ModuleWriter, field: Field): void {
  const { readType: read, writeType = read } = typeOf(field);
  writeAccessors(out, field, readType(field), field.derived ? undefined : fieldType(field, writeType));
}

/** What reading a field gives, in TypeScript. */
export function readType(field: Field): string {
  return fieldType(field, typeOf(field).readType);
}

function fieldType({ array, optional }: Field, element: string): string {
  const value = array ? `readonly ${element.includes("|") ? `(${element})` : element}[]` : element;
  return optional ? `${value} | null` : value;
}

export function writeLink(out: ModuleWriter, link: Link): void {
  const target = localName(link.to);
  const container = link.relationship.keys ? "ValueLinkedRows" : "LinkedRows";
  const type = link.many ? `$rw.${container}<${target}>` : link.required ? target : `${target} | null`;
  writeAccessors(out, link, type, isAssignable(link) ? type : undefined);
}

export function isAssignable(link: Link): boolean {
  return !link.hidden && !link.many && !link.relationship.keys;
}

function writeAccessors(
  out: ModuleWriter,
  member: Field | Link,
  read: string,
  written: string | undefined,
): void {
  const name = { text: member.name, span: member.span };
  // Only a computed name makes `constructor` an ordinary property.
  const [open, close] = member.name === "constructor" ? ['["', '"]'] : ["", ""];
  // `noImplicitOverride` counts what every object inherits.
  const modifier = member.name in Object.prototype && !member.name.startsWith("__") ? "override " : "";
  const cell = `this.$cells.${member.name}`;
  out.doc("  ", member.doc);
  out.line`  ${modifier}get ${open}${name}${close}(): ${read} { return ${cell}.get(this.$slot); }`;
  if (written)
    out.line`  ${modifier}set ${open}${name}${close}(value: ${written}) { ${cell}.set(this.$slot, value); }`;
}
