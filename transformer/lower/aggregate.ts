import { type Aggregate, isMany } from "../../ruleset-lang/analysis/plan.js";
import { inPlace } from "./in-place.js";
import type { FileNames } from "./names.js";
import type { RulePrinter } from "./printer.js";
import { inline, openStep } from "./steps.js";

/** An aggregate as statements. `each` runs for every row, with the argument between its two halves. */
interface Recipe {
  readonly start: string;
  readonly each: readonly [before: string, after: string] | string;
  readonly result: string;
}

export function printAggregate(aggregate: Aggregate, printer: RulePrinter): void {
  const { rows, argument } = aggregate;
  const { editor } = printer;
  const { start, each, result } = recipeFor(aggregate, printer.names);
  const [enter, leave] = inPlace(aggregate.suspends);
  const [open, close] = inline(rows.map((row) => openStep(row, printer)));

  editor.write(`${aggregate.needsSemicolon ? ";" : ""}${enter}${start}${open}`, aggregate);
  if (typeof each === "string") {
    editor.write(each, argument);
  } else {
    editor.write(each[0], argument);
    editor.drop(argument.start);
    printer.through(argument.end);
    editor.write(each[1], argument);
  }
  editor.write(`${close} return ${result};${leave}`, aggregate);
  editor.drop(aggregate.end);
  printer.rows.close(rows);
}

function recipeFor({ name, shape, isBigInt, rows }: Aggregate, names: FileNames): Recipe {
  const [total, count, value] = [`$${name === "avg" ? "sum" : name}`, "$count", "$value"].map((n) =>
    names.fresh(n),
  );
  const zero = isBigInt ? "0n" : "0";
  const withValue = (statement: string): Recipe["each"] => [
    `const ${value} = `,
    `; ${shape === "number" ? "" : `if (${value} != null) `}${statement}`,
  ];
  switch (name) {
    case "count":
      return { start: `let ${count} = 0; `, each: counting(shape, count), result: count };
    case "sum":
      return { start: `let ${total} = ${zero}; `, each: withValue(`${total} += ${value};`), result: total };
    case "avg":
      return {
        start: `let ${total} = ${zero}, ${count} = 0; `,
        each: withValue(`{ ${total} += ${value}; ${count}++; }`),
        result: `${names.runtime}.mean(${total}, ${count})`,
      };
    case "min":
    case "max": {
      const isBetter = `${total} === undefined || ${value} ${name === "min" ? "<" : ">"} ${total}`;
      return {
        start: `let ${total}; `,
        each: withValue(`${rows.some(isMany) ? `if (${isBetter}) ` : ""}${total} = ${value};`),
        result: total,
      };
    }
    case "some":
      return { start: "", each: ["if (", ") return true;"], result: "false" };
    case "every":
      return { start: "", each: ["if (!(", ")) return false;"], result: "true" };
    case "collect":
      // Declared in two steps, the array takes the type of what is pushed, with or without `noImplicitAny`.
      return { start: `let ${total}; ${total} = []; `, each: [`${total}.push(`, ");"], result: total };
  }
}

/** Every row counts, except those for which the argument is a condition that fails. */
function counting(shape: Aggregate["shape"], count: string): Recipe["each"] {
  if (shape === "presence") return `${count}++;`;
  return shape === "condition"
    ? ["if (", `) ${count}++;`]
    : ["if (((", `) as unknown) !== false) ${count}++;`];
}
