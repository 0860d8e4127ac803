// A random program, random writes for it, and the oracle that knows what its derived fields have to be.
import { type Dice, pick, randomTables, type Table, type Term, Terms } from "./random-program.js";

const MOST_ROWS = 6;

class Cycle extends Error {}

/** One value in `rarity` fails the check. Each formula ends in `% 13`. */
export function randomProgram(roll: Dice, rarity = 7) {
  const tables = randomTables(roll);
  const terms = new Terms(roll, tables);
  const members: string[] = [];
  for (let i = 0, count = 1 + roll(5); i < count; i++) {
    const table = pick(roll, tables);
    const term = terms.about(table, `d${i}`);
    table.formulas.set(`d${i}`, term);
    table.columns.push(`d${i} int32 derived`);
    members.splice(roll(members.length + 1), 0, `derive R:${table.name}.d${i} = ${term.text} % 13;`);
  }
  const [check, when] = [0, 1]
    .map(() => pick(roll, tables))
    .map((table) => ({ table, term: terms.about(table) }));
  members.push(`check(R:${check.table.name}, ${check.term.text} % ${rarity} !== ${rarity - 1});`);
  members.push(
    `odd: when(R:${when.table.name}, ${when.term.text} % 2 === 1) { log(R.rowId, true); } else { log(R.rowId, false); }`,
  );
  const ddl = tables.map(({ name, columns }) => `table ${name} (${columns.join(", ")})`).join("\n");
  return {
    tables,
    check,
    when,
    ddl: `${ddl}\nsingleton table settings (rate int32)`,
    rules: `ruleset r {\n${members.join("\n")}\n}`,
  };
}

/** Works out values from the fields and links that are written, and never reads a derived field. */
export function oracle(tables: Table[], classes: Record<string, any>, modulus = 13) {
  const known = new Map<string, number | "being computed">();
  const evaluate = (term: Term, row: any) => {
    const scope = { rows: { ...classes, R: row }, derived, isSkipped: false };
    const value = term.value(scope);
    return scope.isSkipped ? undefined : value;
  };
  function derived(row: any, field: string): number {
    const key = `${row.rowId}.${field}`;
    if (known.get(key) === "being computed") throw new Cycle();
    if (!known.has(key)) {
      known.set(key, "being computed");
      known.set(
        key,
        (evaluate(tables.find(({ formulas }) => formulas.has(field))!.formulas.get(field)!, row) ?? 0) %
          modulus,
      );
    }
    return known.get(key) as number;
  }
  const rowsOf = ({ name }: Table): any[] => [...classes[name].list()];
  const cells = tables.flatMap((table) =>
    rowsOf(table).flatMap((row) => [...table.formulas.keys()].map((field) => ({ row, field }))),
  );
  try {
    return {
      evaluate,
      rowsOf,
      cells: cells.map((cell) => ({ ...cell, value: derived(cell.row, cell.field) })),
    };
  } catch (error) {
    if (error instanceof Cycle) return undefined;
    throw error;
  }
}

export function write(roll: Dice, table: Table, classes: Record<string, any>): void {
  const rows = [...classes[table.name].list()];
  const [row, link] = [pick(roll, rows), pick(roll, table.links)];
  const choice = roll(10);
  if (!row || (choice < 2 && rows.length < MOST_ROWS)) classes[table.name].insert({ a: roll(6), b: roll(4) });
  else if (choice === 2) row.remove({ force: true });
  else if (choice === 3) row.code = roll(4) === 0 ? null : roll(4);
  else if (choice < 8 && link?.isConnectable) {
    const other = pick(roll, [...classes[link.to.name].list()]);
    if (other) row[link.name][roll(3) === 0 ? "disconnect" : "connect"](other);
  } else if (choice < 7 && link?.isAssignable)
    row[link.name] = pick(roll, [null, ...classes[link.to.name].list()]);
  else if (roll(6) === 0) classes.settings.row.rate = roll(6);
  else row[pick(roll, ["a", "b"])] = roll(6);
}

export const EXPECTED_REFUSALS =
  /^(unique_constraint_violation|single_cardinality_violation|child_already_referenced)$/;
