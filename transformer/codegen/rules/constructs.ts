import { printAggregate } from "./aggregate.js";
import { printKey, printLinkCall, printPath, printTable } from "./path.js";
import type { Printers } from "./printer.js";
import { printRepeat } from "./repeat.js";
import { printCondition, printValue } from "./value.js";

export const PRINTERS: Printers = {
  repeat: printRepeat,
  value: printValue,
  condition: printCondition,
  aggregate: printAggregate,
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
  mistake(mistake, printer) {
    printKey(mistake, printer);
    printer.rewriter.replace(mistake.end, printer.mistake);
  },
  "after commit"(marker, printer) {
    printKey(marker, printer);
    printer.rewriter.replace(marker.end, `${printer.names.runtime}.afterCommit`, "name");
  },
  "named arguments"(list, printer) {
    const { rewriter } = printer;
    rewriter.keep(list.start + 1);
    rewriter.write("{ ", list);
    printer.through(list.end - 1);
    rewriter.write(" }", list);
  },
};
