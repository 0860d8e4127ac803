import type { Slot } from "../../tables/arrays.js";
import type { Column } from "../../tables/column.js";
import type { Phase } from "../../transactions/phases.js";
import type { Transactions } from "../../transactions/transactions.js";
import type { Expression } from "../expression/expression.js";
import { type Agenda, Formula } from "./formula.js";
import { updateRecursive } from "./recursion.js";

/** Formulas that are computed together: a single one, or all that read each other. */
interface Group {
  readonly formulas: readonly Formula[];
  readonly isRecursive: boolean;
  /** The groups that it reads, directly or not, in the order of computing. */
  readonly inputs: readonly Group[];
  isOnAgenda: boolean;
}

/** All formulas of a database. It computes them in order: when a derived field is read, and before a commit. */
export class FormulaSet implements Phase, Agenda {
  readonly formulas: readonly Formula[];
  /** By rank. */
  private readonly groups: readonly Group[];
  /** No group outside these ranks is on the agenda. */
  private lowest = 0;
  private highest = -1;

  constructor(
    expressions: readonly Expression[],
    private readonly transactions: Transactions,
  ) {
    this.formulas = expressions.map((expression) => new Formula(expression, this));
    this.groups = groupInOrder(this.formulas);
    this.reset();
    for (const formula of this.formulas) {
      formula.column.formula = {
        refresh: (slot) => this.refresh(formula, slot),
        refreshAll: () => this.refresh(formula, undefined),
      };
    }
  }

  add(formula: Formula): void {
    const { rank } = formula;
    formula.isOnAgenda = this.groups[rank].isOnAgenda = true;
    if (rank < this.lowest) this.lowest = rank;
    if (rank > this.highest) this.highest = rank;
  }

  run(): void {
    // Computing a group puts only later ones on the agenda.
    for (let rank = this.lowest; rank <= this.highest; rank++) update(this.groups[rank]);
    this.lowest = this.groups.length;
    this.highest = -1;
  }

  /** Between transactions every derived field is current, whatever was noted while it got there. */
  reset(): void {
    for (let rank = this.lowest; rank <= this.highest; rank++) {
      for (const { reads } of this.groups[rank].formulas) reads.clear();
      takeOffAgenda(this.groups[rank]);
    }
    this.lowest = this.groups.length;
    this.highest = -1;
  }

  /** Finds the rows whose stored value is not what their formula gives, and gives a function that notes them. */
  findOutdated(): (() => void) | undefined {
    const found = this.formulas.map((formula) =>
      formula.column.table.slots().filter((slot) => !formula.isCurrent(slot)),
    );
    if (found.every(({ length }) => length === 0)) return undefined;
    return () =>
      this.formulas.forEach((formula, i) => {
        for (const slot of found[i]) formula.reads.note(formula.reads.root, slot);
        this.add(formula);
      });
  }

  private refresh(formula: Formula, slot: Slot | undefined): void {
    if (this.lowest > formula.rank || this.transactions.depth === 0) return;
    if (formula.column.table.tableSet.evaluations > 0) return;
    const group = this.groups[formula.rank];
    for (const input of group.inputs) update(input);
    if (slot === undefined || group.isRecursive) update(group);
    else formula.update(slot);
  }
}

/** Brings derived fields up to date for a reader that must not fail. An error comes again before the commit. */
export function refreshQuietly(columns: readonly Column[], slot?: Slot): void {
  for (const { formula } of columns) {
    try {
      if (slot === undefined) formula?.refreshAll();
      else formula?.refresh(slot);
    } catch {
      continue;
    }
  }
}

function update(group: Group): void {
  if (group.isOnAgenda === false) return;
  if (group.isRecursive === true) updateRecursive(group.formulas);
  else group.formulas[0].updateAll();
  takeOffAgenda(group);
}

function takeOffAgenda(group: Group): void {
  group.isOnAgenda = false;
  for (let i = 0; i < group.formulas.length; i++) group.formulas[i].isOnAgenda = false;
}

/** Groups the formulas, puts each group after those that it reads, and gives each formula its rank. */
function groupInOrder(formulas: readonly Formula[]): Group[] {
  const byColumn = new Map<unknown, Formula>(formulas.map((formula) => [formula.column, formula]));
  const inputsOf = ({ reads }: Formula): Formula[] =>
    reads.reads.flatMap(({ source }) => byColumn.get(source) ?? []);
  const allInputs = new Map(
    formulas.map((formula) => {
      const found = new Set(inputsOf(formula));
      for (const input of found) for (const next of inputsOf(input)) found.add(next);
      return [formula, found];
    }),
  );
  // A formula has all the inputs of one that it reads, and that one as well, so counting them gives an order.
  const count = (formula: Formula): number => new Set(allInputs.get(formula)).add(formula).size;
  const groups: Group[] = [];
  const placed = new Set<Formula>();
  for (const formula of formulas.toSorted((a, b) => count(a) - count(b))) {
    if (placed.has(formula)) continue;
    const inputs = [...allInputs.get(formula)!];
    const circle = inputs.filter((input) => allInputs.get(input)!.has(formula));
    const members = circle.length > 0 ? circle : [formula];
    const ranks = new Set(inputs.filter((input) => placed.has(input)).map(({ rank }) => rank));
    for (const member of members) placed.add(Object.assign(member, { rank: groups.length }));
    groups.push({
      formulas: members,
      isRecursive: circle.length > 0,
      inputs: groups.filter((_, rank) => ranks.has(rank)),
      isOnAgenda: false,
    });
  }
  return groups;
}
