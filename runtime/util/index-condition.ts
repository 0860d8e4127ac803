import type { Condition } from "../tables/definition.js";

/** An index's condition as DDL would spell it after `where`. */
export function conditionText(condition: Condition): string {
  switch (condition.kind) {
    case "field":
      return condition.name;
    case "bigint":
      return condition.digits;
    case "literal":
      return typeof condition.value === "string"
        ? `'${condition.value.replaceAll("'", "''")}'`
        : `${condition.value}`;
    case "call":
      return `${condition.name}(${condition.args.map(conditionText).join(", ")})`;
    case "isNull":
      return `${operandText(condition.operand)} is null`;
    case "not": {
      const { operand } = condition;
      return operand.kind === "isNull"
        ? `${operandText(operand.operand)} is not null`
        : `not ${operandText(operand)}`;
    }
    case "and":
    case "or": {
      const side = (inner: Condition): string =>
        inner.kind === (condition.kind === "and" ? "or" : "and") ? operandText(inner) : conditionText(inner);
      return `${side(condition.left)} ${condition.kind} ${side(condition.right)}`;
    }
    default:
      return `${operandText(condition.left)} ${condition.kind} ${operandText(condition.right)}`;
  }
}

function operandText(operand: Condition): string {
  return "left" in operand || "operand" in operand ? `(${conditionText(operand)})` : conditionText(operand);
}
