// A field's type and default as a schema spells them.

import { constantDefault, type FieldWithDefault } from "./defaults.js";
import type { TypeDeclaration, Value } from "./field-type.js";
import { typeOf } from "./types.js";

/** Such as `int32[] optional` or `enum(paid, 'sent back')`. */
export function typeText({ type, values, places, array, optional }: TypeDeclaration): string {
  const inBrackets = values?.map((value) => (/^[a-z_]\w*$/i.test(value) ? value : quoted(value))) ?? places;
  const name = inBrackets === undefined ? type : `${type}(${[inBrackets].flat().join(", ")})`;
  return `${name}${array ? "[]" : ""}${optional ? " optional" : ""}`;
}

/** What follows `default`, if the field has one. */
export function defaultText(field: FieldWithDefault): string | undefined {
  if (field.default?.kind !== "value") return field.default && `${field.default.kind}()`;
  const { toText = String } = typeOf(field);
  const literal = (value: Value): string =>
    /^(?:string|enum|timestamp|json)$/.test(field.type) ? quoted(toText(value)) : toText(value);
  const value = constantDefault(field);
  if (value === null) return "null";
  return field.array ? `[${(value as Value[]).map(literal).join(", ")}]` : literal(value);
}

/** The type, and then `required` or the default. */
export function declarationText(field: FieldWithDefault & { readonly required?: boolean }): string {
  const start = field.default ? ` default ${defaultText(field)}` : field.required ? " required" : "";
  return typeText(field) + start;
}

/** As `declarationText`, with the word that says where the value comes from: `int32 derived`. */
export function typeAndOrigin(
  field: Parameters<typeof declarationText>[0] & { readonly identity?: boolean; readonly derived?: boolean },
): string {
  return `${declarationText(field)}${field.identity ? " identity" : ""}${field.derived ? " derived" : ""}`;
}

function quoted(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}
