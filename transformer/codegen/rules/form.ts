// A `derive`, `check` or `when` becomes a function for each of its parts, and a description of what it reads.

import {
  type FormPlan,
  type InputPath,
  type InputStep,
  isScanStep,
  type RunningPlan,
} from "../../../ruleset-lang/analysis/model/form.js";
import type { Row } from "../../../ruleset-lang/analysis/model/plan.js";
import type { Range } from "../../../ruleset-lang/syntax/tree.js";
import { qualifiedName } from "../rows/definition.js";
import type { RulePrinter } from "./printer.js";
import { isSingletonStep } from "../../../ruleset-lang/analysis/model/routes.js";
import { isManyToMany } from "../../../ruleset-lang/schema/schema.js";
import { pairLinkName } from "../rows/pairs.js";
import { withPairs } from "./running-aggregate.js";

/** @param info the entries of the runtime's `RuleInfo` */
export function printForm(
  form: FormPlan,
  rowClass: string,
  info: readonly string[],
  printer: RulePrinter,
): void {
  const { rewriter, names, rule } = printer;
  const { expression, option, blocks } = form;
  const entries = [...info, ...describeInputs(form)];
  if (rule.event === "check")
    entries.push(`text: ${JSON.stringify(sourceOf(expression, printer).replace(/\s+/g, " "))}`);
  const field = rule.event === "derive" ? `${JSON.stringify(rule.triggers?.[0]?.name ?? "")}, ` : "";
  const definer = rule.event === "when" && option ? "whenFor" : rule.event;
  const call = `${names.runtime}.${definer}(${rowClass}, ${field}{ ${entries.join(", ")} }`;

  printFunction(call, expression, [form.running.length > 0 ? names.fresh("$running") : undefined], printer);
  if (option) printFunction("", option, [undefined], printer);
  for (const block of blocks) printFunction("", block, [], printer);
  const isBodyMissing = rule.event === "when" && blocks.length === 0;
  const rest = isBodyMissing ? ", () => {}" : "\n}".repeat(rule.syntax.unclosed);
  rewriter.replace(rule.syntax.end, `${rest}),`);
}

/** @param middle the parameters between the anchor and `rule_context`, if they are used */
function printFunction(
  before: string,
  part: Range,
  middle: readonly (string | undefined)[],
  printer: RulePrinter,
): void {
  const { rewriter, names, rule } = printer;
  const usesAnchor = rule.constructs!.some(
    ({ kind, start }) => (kind === "path" || kind === "now") && part.start <= start && start < part.end,
  );
  const usesContext = rule.usesContext && /\brule_context\b/.test(sourceOf(part, printer));
  const used = [
    usesAnchor && rule.anchor ? printer.row(rule.anchor) : undefined,
    ...middle,
    usesContext ? "rule_context" : undefined,
  ];
  const parameters = used
    .slice(0, used.findLastIndex(Boolean) + 1)
    .map((name, i) => name ?? names.fresh(`_$${i}`));
  // An arrow would take a leading brace of an expression for a block.
  const isObject = middle.length > 0 && rewriter.source[part.start] === "{";
  rewriter.replace(part.start, `${before}, (${parameters.join(", ")}) => ${isObject ? "(" : ""}`);
  printer.through(part.end);
  if (isObject) rewriter.write(")", part);
}

function sourceOf({ start, end }: Range, { rewriter }: RulePrinter): string {
  return rewriter.source.slice(start, end);
}

/** The entries that the runtime's `ExpressionInfo` adds. */
function describeInputs({ inputs, running }: FormPlan): string[] {
  const entries = [
    `paths: ${list(
      inputs
        .map(spellPath)
        .filter(Boolean)
        .map((path) => JSON.stringify(path)),
    )}`,
  ];
  if (running.length > 0) entries.push(`aggregates: [${running.map(describeRunning).join(", ")}]`);
  return entries;
}

function describeRunning({ owner, rows, inputs, field }: RunningPlan): string {
  const positions = withPairs(rows);
  const from = (row: Row | undefined, path: string): string =>
    `[${row ? positions.indexOf(row) + 1 : 0}, ${JSON.stringify(path)}]`;
  const loops = rows.flatMap((row) => {
    const [first, second] = spellStep(row.step?.link ?? row.table).split("->");
    const loop = from(row.step?.from, first);
    return second ? [loop, `[${positions.indexOf(row)}, ${JSON.stringify(second)}]`] : loop;
  });
  const reads = inputs.filter(spellPath).map((input) => from(input.from, spellPath(input)));
  const table = owner ? `owner: ${JSON.stringify(qualifiedName(owner.table))}, ` : "";
  return `{ ${table}loops: [${loops.join(", ")}], reads: ${list(reads)}${field ? `, field: ${JSON.stringify(field.name)}` : ""} }`;
}

function list(items: readonly string[]): string {
  return `[${[...new Set(items)].join(", ")}]`;
}

export function spellPath({ steps, field }: InputPath): string {
  return [...steps.map(spellStep), ...(field ? [field.name] : [])].join("->");
}

/** As the runtime's `Step.parse` reads it. A many-to-many is two steps there: to the pairs, and on from each. */
function spellStep(step: InputStep): string {
  if (isScanStep(step)) return `/${qualifiedName(step)}`;
  if (isSingletonStep(step)) return spellStep(step.to);
  if (isManyToMany(step)) return `${step.name}->${pairLinkName(step)}`;
  return step.hidden ? `~${qualifiedName(step.to)}.${step.inverse.name}` : step.name;
}
