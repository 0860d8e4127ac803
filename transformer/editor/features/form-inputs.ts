import { type InputPath, isScanStep } from "../../../ruleset-lang/analysis/model/form.js";
import type { RulePlan } from "../../../ruleset-lang/analysis/model/result.js";
import { isSingletonStep } from "../../../ruleset-lang/analysis/model/routes.js";
import type { Table } from "../../../ruleset-lang/schema/schema.js";

/** Markdown that lists the changes after which a formula, check or condition runs again. */
export function describeInputs({ form, anchor, event }: RulePlan): string | undefined {
  if (!form || !anchor) return undefined;
  const { name } = anchor.table;
  const changes = new Set(form.inputs.flatMap((input) => changesAlong(input, anchor.table)));
  const opening = `It is ${event === "derive" ? "computed" : "tested"} for each new \`${name}\``;
  if (changes.size === 0) return `${opening}.`;
  return `${opening}, and again when one of these changes:\n\n${[...changes].map((change) => `- ${change}`).join("\n")}`;
}

function changesAlong({ steps, field }: InputPath, anchor: Table): string[] {
  let table = anchor;
  const changes = steps.flatMap((step) => {
    const from = table;
    table = isScanStep(step) ? step : step.to;
    if (isScanStep(step)) return `which rows \`${step.name}\` has`;
    if (isSingletonStep(step)) return [];
    const link = step.hidden ? `${table.name}.${step.inverse.name}` : `${from.name}.${step.name}`;
    return step.many && !step.hidden ? `which rows \`${link}\` has` : `where \`${link}\` leads`;
  });
  return field
    ? [...changes, `\`${table.name}.${field.name}\`${field.derived ? ", which is derived" : ""}`]
    : changes;
}
