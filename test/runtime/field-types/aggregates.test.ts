import { expect, test } from "vitest";
import { start } from "../../support/database.js";
import { dice } from "../../support/dice.js";

const DDL = `
  table bill (total decimal(2) derived, raw double derived, worst enum(low, mid, high) optional derived,
    poke int32, lines references line[])
  table line (price decimal(2), off decimal(3) optional, count int8, level enum(low, mid, high), parts decimal(1)[],
    bill references bill)`;

test("sums of decimals are exact, and enums have a least and a greatest, in rules and in formulas", async () => {
  const { db, Bill, Line, lines, errors } = await start(
    DDL,
    `ruleset r {
      derive bill.total = sum(line.price);
      derive bill.raw = sum(line.price * line.count - (line.off ?? 0));
      derive bill.worst = max(line.level) ?? null;
      on_update(bill.poke) {
        log(sum(line.price), sum(line.price * line.count - (line.off ?? 0)), max(line.level), sum(line.parts));
      }
    }`,
  );
  const bill = db.transaction(() => Bill.insert());
  const roll = dice(3);
  const model = new Map<any, { cents: number; off: number; count: number; rank: number }>();
  for (let step = 0; step < 150; step++) {
    db.transaction(() => {
      const [oldest] = model.keys();
      if (oldest && roll(3) === 0) {
        model.delete(oldest);
        oldest.remove();
      }
      const [cents, off, count, rank] = [roll(9999) - 999, roll(3) * 7, roll(9), roll(step < 20 ? 2 : 3)];
      const level = ["low", "mid", "high"][rank];
      const line = Line.insert({
        bill,
        price: cents / 100,
        off: off / 1000 || null,
        count,
        level,
        parts: [0.1],
      });
      model.set(line, { cents, off, count, rank });
      bill.poke++;
    });
    const all = [...model.values()];
    const expected = [
      all.reduce((sum, { cents }) => sum + cents, 0) / 100,
      all.reduce((sum, { cents, off, count }) => sum + cents * count * 10 - off, 0) / 1000,
      ["low", "mid", "high"][Math.max(...all.map(({ rank }) => rank))],
    ];
    expect([bill.total, bill.raw, bill.worst]).toEqual(expected);
    expect(lines.at(-1)).toBe([...expected, all.length / 10].join(" "));
  }
  expect(errors).toEqual([]);
});

test("a sum stays exact when it passes what a number can count on the way", async () => {
  const rules =
    "ruleset r { derive bill.total = sum(line.price); derive bill.raw = avg(line.price) ?? 0; derive bill.worst = null; on_insert(bill) { log(sum(line.price)); } }";
  const { db, Bill, Line, lines } = await start(DDL, rules);
  const bill = db.transaction(() => {
    const bill = Bill.insert();
    const large = Array(21).fill(9999999999999.99);
    for (const price of [...large, 0.43, ...large.map((each) => -each)]) Line.insert({ bill, price });
    return bill;
  });
  expect([bill.total, bill.raw, lines]).toEqual([0.43, 0.43 / 43, ["0.43"]]);
});
