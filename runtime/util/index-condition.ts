export type Comparison = "=" | "!=" | "<" | "<=" | ">" | ">=";

/** The `where` of an index. It is plain JSON, so the runtime and the store can keep it as it is. */
export type Condition =
  | { readonly kind: "field"; readonly name: string }
  | { readonly kind: "literal"; readonly value: string | number | boolean | null }
  /** An integer too big for a `number`. */
  | { readonly kind: "bigint"; readonly digits: string }
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Condition[] }
  | { readonly kind: "not" | "isNull"; readonly operand: Condition }
  | { readonly kind: "and" | "or" | Comparison; readonly left: Condition; readonly right: Condition };

/** A condition as DDL spells it after `where`. A field that is named like a keyword gets its `table` in front. */
export function conditionText(condition: Condition, table: string): string {
  const whole = (inner: Condition): string => conditionText(inner, table);
  const part = (inner: Condition): string =>
    "left" in inner || "operand" in inner ? `(${whole(inner)})` : whole(inner);
  switch (condition.kind) {
    case "field":
      return /^(true|false|null|not|is)$/i.test(condition.name)
        ? `${table}.${condition.name}`
        : condition.name;
    case "literal":
      return literalText(condition.value);
    case "bigint":
      return condition.digits;
    case "call":
      return `${condition.name}(${condition.args.map(whole).join(", ")})`;
    case "not":
      if (condition.operand.kind === "isNull") return `${part(condition.operand.operand)} is not null`;
      return `not ${condition.operand.kind === "not" ? whole(condition.operand) : part(condition.operand)}`;
    case "isNull":
      return `${part(condition.operand)} is null`;
    case "and":
    case "or": {
      // `and` binds more tightly than `or`, and both group from the left.
      const { kind, left, right } = condition;
      const first = kind === "and" && left.kind === "or" ? part(left) : whole(left);
      return `${first} ${kind} ${right.kind === "or" || right.kind === kind ? part(right) : whole(right)}`;
    }
    default:
      return `${part(condition.left)} ${condition.kind} ${part(condition.right)}`;
  }
}

function literalText(value: string | number | boolean | null): string {
  if (typeof value === "string") return `'${value.replaceAll("'", "''")}'`;
  // Plain digits of that size would be read back as a bigint.
  return typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER
    ? value.toExponential()
    : `${value}`;
}
