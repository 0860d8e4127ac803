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
    printer.editor.replace(end, `${keyword} ${printer.label(exits, keyword)}`);
  },
  label({ start, exits }, printer) {
    printer.editor.replace(start, `${printer.label(exits, "continue")}: `);
  },
  replacement({ end, text }, { editor }) {
    editor.replace(end, text);
  },
  mistake(mistake, printer) {
    printKey(mistake, printer);
    printer.editor.replace(mistake.end, printer.mistake);
  },
  "after commit"(marker, printer) {
    printKey(marker, printer);
    printer.editor.replace(marker.end, `${printer.names.runtime}.afterCommit`, "name");
  },
  "named arguments"(list, printer) {
    const { editor } = printer;
    editor.keep(list.start + 1);
    editor.write("{ ", list);
    printer.through(list.end - 1);
    editor.write(" }", list);
  },
};
