import type { FieldType } from "./field-type.js";

const MAX_LISTED_VALUES = 20;

export function enumType(values: readonly string[]): FieldType<string> {
  const ranks = new Map<unknown, number>(values.map((value, rank) => [value, rank]));
  const quoted = values.map((value) => JSON.stringify(value));
  const more = values.length - MAX_LISTED_VALUES;
  return {
    kind: "string",
    readType: quoted.join(" | "),
    blank: values[0],
    expected: `one of ${quoted.slice(0, MAX_LISTED_VALUES).join(", ")}${more > 0 ? ` and ${more} more` : ""}`,
    column: "rank",
    encoding: "string",
    sql: "text",
    fit: (value) => (ranks.has(value) ? (value as string) : undefined),
    rank: (value) => ranks.get(value) ?? NaN,
  };
}
