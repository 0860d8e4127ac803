// The interpreter is only worth agreeing with if it gives the results that the language's reference lists.
import { expect, test } from "vitest";
import { Interpreter } from "./interpreter.js";
import type { Expression, Link, Statement, Step } from "./model.js";
import { World } from "./world.js";

const [shop, owner, shelf, item] = ["t0", "t1", "t2", "t3"];

/** Shelves of height 1 (items at 10 and 20), 3 (an item at 5) and 4 (no items), and no owner. */
function run(statement: Statement): string {
  const pair = (from: string, to: string, many: boolean) => {
    const down = { name: `${to}s`, from, to, many, down: true } as Link;
    down.inverse = { name: from, from: to, to: from, many: false, down: false, inverse: down };
    return [down, down.inverse];
  };
  const links = [...pair(shop, owner, false), ...pair(shop, shelf, true), ...pair(shelf, item, true)];
  const world = new World({ tables: [shop, owner, shelf, item], links });
  const anchor = world.insert(shop, 0, 0);
  for (const [height, ...prices] of [[1, 10, 20], [3, 5], [4]]) {
    const parent = world.insert(shelf, height, 0);
    world.move(parent, links[3], anchor);
    for (const price of prices) world.move(world.insert(item, price, 0), links[5], parent);
  }
  const lines = new Interpreter(world, anchor).run({ anchor: shop, body: [statement] });
  return lines.map((line) => line.slice(1).join()).join(" ");
}

const k = (table: string): Expression => ({ kind: "field", path: { steps: [{ table }] }, field: "k" });
const number = (value: number): Expression => ({ kind: "number", value });
const log = (...values: Expression[]): Statement => ({ kind: "log", id: 0, values });
const each = (step: Step, body: Statement): Statement => ({
  kind: "for",
  path: { steps: [step] },
  body: [body],
});
const above2 = (table: string, body = log(number(1))): Statement => ({
  kind: "if",
  test: { kind: "<", left: number(2), right: k(table) },
  body: [body],
  otherwise: [log(number(2))],
  nomatch: [log(number(3))],
});
const total: Expression = { kind: "sum", argument: k(item) };

test.each([
  ["paths in a statement share", log(k(shelf), k(item)), "1,10 1,20 3,5"],
  ["a body goes on from its head", above2(shelf, log(k(item))), "2 5"],
  ["a head's route is shared", each({ table: item }, log(k(shelf))), "1 1 3"],
  [
    "tags give each shelf's items",
    each({ table: shelf, tag: "S" }, each({ table: item, tag: "I" }, log(k(item)))),
    "10 20 5",
  ],
  [
    "tags give all pairs",
    each({ table: item, tag: "A" }, each({ table: item, tag: "B" }, log(k(item)))),
    "10 20 5 10 20 5 10 20 5",
  ],
  ["no row skips the statement", log(k(shop), k(owner)), ""],
  ["else runs for each row", above2(shelf), "2 1 1"],
  ["nomatch runs for none", above2(owner), "3"],
  ["an aggregate shares a named table", log(k(shelf), total), "1,30 3,5 4,0"],
  ["an aggregate shares no unnamed one", log(k(item), total), "10,35 20,35 5,35"],
])("%s", (_, statement, expected) => expect(run(statement)).toBe(expected));
