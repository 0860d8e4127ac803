interface FieldType {
  readonly type: string;
  readonly array?: boolean;
  readonly optional?: boolean;
}

/** A field's type as a schema spells it, such as `int32[] optional`. */
export function typeText({ type, array, optional }: FieldType): string {
  return `${type}${array ? "[]" : ""}${optional ? " optional" : ""}`;
}
