import { type Aggregate, isMany } from "../../../ruleset-lang/analysis/model/plan.js";
import { spellGlobalTest } from "./globals.js";
import { spellOrder } from "./ordered-loop.js";
import { inPlace } from "./in-place.js";
import { BlockWriter } from "./block-writer.js";
import type { FileNames } from "./names.js";
import type { RulePrinter } from "./printer.js";
import { openStep, sourceOf } from "./steps.js";

/** An aggregate as statements. `each` runs for every row, with the argument between `before` and `after`. */
interface AggregateCode {
  readonly start: string;
  readonly each: readonly [before: string, after?: string, next?: string];
  readonly result: string;
}

export function printAggregate(aggregate: Aggregate, printer: RulePrinter): void {
  const { rows, argument } = aggregate;
  const { rewriter } = printer;
  const isExact = needsExactSum(aggregate, printer);
  if (aggregate.whole && !isExact) return rewriter.replace(aggregate.end, withoutLoop(aggregate, printer));
  const { start, result, ...code } = codeFor(aggregate, isExact, printer.names);
  const each = aggregate.elements ? forElements(aggregate, code.each, printer.names) : code.each;
  const [head, tail] = inPlace(aggregate.suspends);
  const blocks = new BlockWriter(rewriter, aggregate);

  blocks.open(`${aggregate.needsSemicolon ? ";" : ""}${head}`);
  if (start) blocks.line(start);
  for (const row of rows) {
    const step = openStep(row, printer);
    if (step.declaration) blocks.line(step.declaration);
    blocks.open(step.head);
  }
  blocks.line(each[0], argument);
  if (each.length > 1) {
    rewriter.drop(argument.start);
    printer.through(argument.end);
    rewriter.write(each[1]!, argument);
    if (aggregate.choice) rewriter.write(` ${printer.row(aggregate.choice.row)});`, argument);
  }
  if (each[2]) blocks.line(each[2]);
  rows.forEach(() => blocks.close());
  blocks.line(`return ${result};`);
  blocks.close(tail);
  rewriter.drop(aggregate.end);
  printer.rows.close(rows);
}

/** A sum of decimals is exact. In a formula, check or condition, any other is rounded once, as a running value is. */
function needsExactSum({ name, isBigInt, places, start }: Aggregate, { rule }: RulePrinter): boolean {
  const isInForm = start < (rule.form?.expression.end ?? 0);
  return (name === "sum" || name === "avg") && !isBigInt && (isInForm || places !== undefined);
}

/** Runs `each` for the elements of the argument, instead of for the argument itself. */
function forElements(
  { name, elements }: Aggregate,
  each: AggregateCode["each"],
  names: FileNames,
): AggregateCode["each"] {
  const isRead = elements !== "filtered" || (name !== "count" && name !== "some");
  const element = names.fresh(isRead ? "$element" : "_$element");
  const [before, after = "", next] = each;
  const body = isRead ? `${before}${element}${after}${next ? ` ${next}` : ""}` : before;
  const helper = elements === "maybe" ? "elementsOrValue" : "elementsOf";
  return [`for (const ${element} of ${names.runtime}.${helper}(`, `)) { ${body} }`];
}

function withoutLoop({ rows: [row], whole }: Aggregate, printer: RulePrinter): string {
  const rows = sourceOf(row, printer);
  return whole?.field
    ? `${printer.names.runtime}.sum(${rows}, ${JSON.stringify(whole.field.name)})`
    : `${rows}.size`;
}

function codeFor(
  { name, shape, isBigInt, places, order, rows, elements, choice }: Aggregate,
  isExact: boolean,
  names: FileNames,
): AggregateCode {
  const [total, count, value] = [`$${name === "avg" ? "sum" : name}`, "$count", "$value"].map((n) =>
    names.fresh(n),
  );
  const isFiltered = elements === "filtered";
  const zero = isBigInt ? "0n" : "0";
  const withValue = (statement: string): AggregateCode["each"] => [
    `const ${value} = `,
    ";",
    `${shape === "number" ? "" : `if (${value} != null) `}${statement}`,
  ];
  const [empty, add, sum] = isExact
    ? [
        `new ${names.runtime}.${places === undefined ? "ExactSum()" : `DecimalSum(${places})`}`,
        `${total}.add(${value}, 1);`,
        `${total}.toNumber()`,
      ]
    : [zero, `${total} += ${value};`, total];
  switch (name) {
    case "count":
      return {
        start: `let ${count} = 0;`,
        each: countCode(isFiltered ? "presence" : shape, count, value),
        result: count,
      };
    case "sum":
      return { start: `let ${total} = ${empty};`, each: withValue(add), result: sum };
    case "avg":
      return {
        start: `let ${total} = ${empty}, ${count} = 0;`,
        each: withValue(`{ ${add} ${count}++; }`),
        result: `${names.runtime}.mean(${sum}, ${count})`,
      };
    case "min":
    case "max": {
      const rank = (of: string): string => (order ? `${JSON.stringify(order)}.indexOf(${of})` : of);
      const isBetter = `${total} === undefined || ${rank(value)} ${name === "min" ? "<" : ">"} ${rank(total)}`;
      return {
        start: `let ${total};`,
        each: withValue(`${elements || rows.some(isMany) ? `if (${isBetter}) ` : ""}${total} = ${value};`),
        result: total,
      };
    }
    case "min_by":
    case "max_by": {
      const best = `new ${names.runtime}.FirstRow<${names.rowClass(choice!.row.table)}>(${spellOrder(choice!.key, names)})`;
      return {
        start: `${spellGlobalTest(name, names)} const ${total} = ${best};`,
        each: [`${total}.offer(`, ","],
        result: `${total}.row`,
      };
    }
    case "some":
      return { start: "", each: isFiltered ? ["return true;"] : ["if (", ") return true;"], result: "false" };
    case "every":
      return { start: "", each: ["if (!(", ")) return false;"], result: "true" };
    case "collect":
      // Declared in two steps, the array takes the type of what is pushed, with or without `noImplicitAny`.
      return { start: `let ${total}; ${total} = [];`, each: [`${total}.push(`, ");"], result: total };
  }
}

/** With a path every row counts. Any other value may be a condition, which fails as `false` or as nothing. */
function countCode(shape: Aggregate["shape"], count: string, value: string): AggregateCode["each"] {
  if (shape === "presence") return [`${count}++;`];
  if (shape === "condition") return ["if (", `) ${count}++;`];
  if (shape !== "other") return ["void ", `; ${count}++;`];
  return [`const ${value}: unknown = `, ";", `if (${value} != null && ${value} !== false) ${count}++;`];
}
