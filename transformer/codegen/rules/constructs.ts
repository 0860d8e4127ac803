import { printAggregate } from "./aggregate.js";
import { spellClock } from "./globals.js";
import { printKey, printLinkCall, printPath, printTable } from "./path.js";
import type { Printers } from "./printer.js";
import { printRepeat } from "./repeat.js";
import { printRunningAggregate } from "./running-aggregate.js";
import { printCondition, printValue } from "./value.js";

export const PRINTERS: Printers = {
  repeat: printRepeat,
  value: printValue,
  condition: printCondition,
  aggregate(aggregate, printer) {
    const running = printer.rule.form?.running.find((plan) => plan.aggregate === aggregate);
    if (running) printRunningAggregate(running, printer);
    else printAggregate(aggregate, printer);
  },
  path: printPath,
  table: printTable,
  "link call": printLinkCall,

  jump({ end, keyword, exits }, printer) {
    printer.rewriter.replace(end, `${keyword} ${printer.label(exits, keyword)}`);
  },
  label({ start, exits }, printer) {
    printer.rewriter.replace(start, `${printer.label(exits, "continue")}: `);
  },
  replacement({ end, text }, { rewriter }) {
    rewriter.replace(end, text);
  },
  "not null"(read, printer) {
    const { rewriter } = printer;
    printer.through(read.end);
    // Without the space, `==` would become `!==`.
    rewriter.write(rewriter.source[read.end] === "=" ? "! " : "!", read);
  },
  mistake(mistake, printer) {
    printKey(mistake, printer);
    printer.rewriter.replace(mistake.end, printer.mistake);
  },
  "after commit"(marker, printer) {
    printKey(marker, printer);
    printer.rewriter.replace(marker.end, `${printer.names.runtime}.afterCommit`, "name");
  },
  clock(brace, printer) {
    printer.rewriter.keep(brace.end);
    printer.rewriter.write(` const ${printer.names.fresh("$now")} = ${spellClock(printer)};`, brace);
  },
  now({ end, isDeclared }, printer) {
    if (isDeclared) printer.rewriter.replace(end, printer.names.fresh("$now"), "name");
    else printer.rewriter.replace(end, spellClock(printer));
  },
  truth(condition, printer) {
    printer.rewriter.write("!!(", condition);
    printer.through(condition.end);
    printer.rewriter.write(")", condition);
  },
  "named arguments"(list, printer) {
    const { rewriter } = printer;
    rewriter.keep(list.start + 1);
    rewriter.write("{ ", list);
    printer.through(list.end - 1);
    rewriter.write(" }", list);
  },
};
