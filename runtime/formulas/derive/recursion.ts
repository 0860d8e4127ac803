// Formulas that read themselves or each other over links, such as the weight of a part with its children's.

import { RulewrightError } from "../../common/errors.js";
import type { Slot } from "../../tables/arrays.js";
import type { Formula } from "./formula.js";

/** How many cells of a circle a message names. */
const NAMES_IN_MESSAGE = 6;

/** One derived field of one row, which may have to be computed. */
interface Cell {
  readonly formula: Formula;
  readonly slot: Slot;
  /** The cells that read this one, once for each way in which they do. */
  readonly readers: Cell[];
  /** How many reads of cells that are not done yet it has. */
  waitsFor: number;
}

/**
 * Computes each outdated row of the formulas once, after all that it reads. It first finds every cell that the changes
 * could reach, and then takes them in topological order, so no depth of data uses the stack.
 */
export function updateRecursive(formulas: readonly Formula[]): void {
  const cells = findReachable(formulas);
  const ready = cells.filter(({ waitsFor }) => waitsFor === 0);
  for (const { formula, slot, readers } of ready) {
    formula.update(slot);
    for (const reader of readers) if (--reader.waitsFor === 0) ready.push(reader);
  }
  if (ready.length < cells.length) throw cycleAmong(cells.filter(({ waitsFor }) => waitsFor > 0));
  for (const { reads } of formulas) reads.clear();
}

function findReachable(formulas: readonly Formula[]): Cell[] {
  const cells: Cell[] = [];
  const known = new Map(formulas.map((formula) => [formula, new Map<Slot, Cell>()]));
  const cellAt = (formula: Formula, slot: Slot): Cell => {
    let cell = known.get(formula)!.get(slot);
    if (!cell) {
      cells.push((cell = { formula, slot, readers: [], waitsFor: 0 }));
      known.get(formula)!.set(slot, cell);
    }
    return cell;
  };
  for (const formula of formulas) {
    const outdated = formula.reads.affected();
    for (const slot of outdated.list.subarray(0, outdated.length)) {
      if (outdated.has(slot) && formula.column.table.rows[slot]) cellAt(formula, slot);
    }
  }
  for (const cell of cells) {
    for (const formula of formulas) {
      for (const { source, node } of formula.reads.reads) {
        if (source !== cell.formula.column) continue;
        node.forEachRoot(cell.slot, (slot) => {
          const reader = cellAt(formula, slot);
          cell.readers.push(reader);
          reader.waitsFor++;
        });
      }
    }
  }
  return cells;
}

/** Each of the cells that were left reads another of them, so following those reads has to come round. */
function cycleAmong(left: readonly Cell[]): RulewrightError {
  const inputs = new Map(left.flatMap((cell) => cell.readers.map((reader) => [reader, cell] as const)));
  const seen = new Set<Cell>();
  let cell = left[0];
  for (; !seen.has(cell); cell = inputs.get(cell)!) seen.add(cell);
  const circle = [...seen].slice([...seen].indexOf(cell));
  const names = circle.slice(0, NAMES_IN_MESSAGE).map(describe);
  if (circle.length > NAMES_IN_MESSAGE) names.push(`${circle.length - NAMES_IN_MESSAGE} more`);
  const { file, line } = cell.formula.expression.subscription.place;
  return new RulewrightError(
    "formula_cycle",
    `A formula (${file}:${line}) would depend on its own result: ${[...names, describe(cell)].join(" reads ")}. Remove a link that closes the circle.`,
  );
}

function describe({ formula: { column }, slot }: Cell): string {
  return `${column.table.name}.${column.name} of row ${column.table.idAt(slot)}`;
}
