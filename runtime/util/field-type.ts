interface FieldType {
  readonly type: string;
  readonly array?: boolean;
  readonly optional?: boolean;
  readonly identity?: boolean;
  readonly derived?: boolean;
}

/** A field's type as a schema spells it, such as `int32[] optional`. */
export function typeText({ type, array, optional }: FieldType): string {
  return `${type}${array ? "[]" : ""}${optional ? " optional" : ""}`;
}

/** As `typeText`, with the word that says where the value comes from: `int32 derived`. */
export function typeAndOrigin(field: FieldType): string {
  return `${typeText(field)}${field.identity ? " identity" : ""}${field.derived ? " derived" : ""}`;
}
