import { open } from "../../../runtime/index.js";
import { load } from "../../support/load.js";
import { Interpreter } from "./interpreter.js";
import { blocksOf, type Model, type Rule, type Statement } from "./model.js";
import { printRules, printSchema } from "./print.js";
import { type Row, Unspecified, type World } from "./world.js";

/** What a rule logged as it fired on each row of its table in turn, and the rows afterwards. */
export interface Outcome {
  log: unknown[][];
  rows: string[];
}

/** `undefined` if the language leaves the outcome open. */
export function interpret(rule: Rule, world: World): Outcome | undefined {
  const log: unknown[][] = [];
  try {
    for (const anchor of [...world.scan(rule.anchor)]) {
      if (!anchor.removed) log.push(...new Interpreter(world, anchor).run(rule));
    }
  } catch (error) {
    if (error instanceof Unspecified) return undefined;
    throw error;
  }
  const rows = world.model.tables.flatMap((table) => [...world.scan(table)]);
  return { log, rows: rows.map(({ fields }) => Object.values(fields).join()) };
}

/** Compiles the rules once. The result runs one of them on a real database with the rows of `world`. */
export function compile(model: Model, rules: Rule[], indexes?: number) {
  let log: unknown[][] = [];
  let nextId = 0;
  const modules = load(
    { "app.ddl": printSchema(model, indexes), "app.ruleset": printRules(rules) },
    { log: (...values: unknown[]) => log.push(values), nextId: () => nextId++ },
  );
  const classOf = (table: string) => modules["app.ddl"][table.toUpperCase()];

  return async (index: number, world: World): Promise<Outcome> => {
    [log, nextId] = [[], world.nextId];
    const db = await open({
      schema: modules["app.ddl"].default,
      rulesets: [modules["app.ruleset"][`r${index}`]],
      onError: (error) => log.push([String(error)]),
    });
    db.transaction(() => copyRows(world, classOf));
    for (const anchor of [...classOf(rules[index].anchor).list()]) {
      if (anchor.exists) db.transaction(() => anchor.go++);
    }
    const rows = model.tables.flatMap((table) =>
      [...classOf(table).list()].map((row) => Object.values(row.toJSON()).slice(0, 3).join()),
    );
    await db.close();
    return { log, rows };
  };
}

export function copyRows(world: World, classOf: (table: string) => any): void {
  const rows = world.model.tables.flatMap((table) => [...world.scan(table)]);
  const copy = ({ table, fields }: Row) =>
    table === world.model.singleton?.table
      ? Object.assign(classOf(table).row, fields)
      : classOf(table).insert(fields);
  const copies = new Map(rows.map((row) => [row, copy(row)]));
  for (const down of world.model.links.filter((link) => link.down)) {
    for (const place of world.places.get(down)!) {
      const [parent, child] = [copies.get(place.parent!), copies.get(place.row)];
      if (down.inverse.name && !down.inverse.many) child[down.inverse.name] = parent;
      else parent[down.name!].connect(child);
    }
  }
}

/** Takes statements out of a rule for as long as it still `fails`. */
export async function shrink(
  rule: Rule,
  fails: () => Promise<boolean>,
  block: Statement[] = rule.body,
): Promise<void> {
  for (let i = block.length - 1; i >= 0; i--) {
    const [statement] = block.splice(i, 1);
    if (await fails()) continue;
    block.splice(i, 0, statement);
    for (const inner of blocksOf(statement)) await shrink(rule, fails, inner);
  }
}
