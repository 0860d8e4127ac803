// `order by`, `limit`, `min_by` and `max_by`. The path oracle tries them on random schemas too.
import { describe, expect, test } from "vitest";
import { start } from "../../support/database.js";
import { inRule, logged, mistakes, SHOP, translated, typeErrorsOf } from "./shop.js";

const CASES = [
  ["for (I:item order by I.price desc) log(I.name);", "ink|pen|nib"],
  ["for (item order by item.name asc limit 2) log(item.name);", "ink|nib"],
  ["for (item limit 2) log(price);", "10|20"],
  ["for (/item order by price limit 1 + 1) log(price);", "5|10"],
  ["for (S:shelf->I:item order by S.height desc, -I.price) log(S.height, I.price);", "3 5|1 20|1 10"],
  ["for (S:shelf order by count(S->item), S.height desc) log(S.height);", "4|3|1"],
  ["for (item\n  order by price > 7, price desc\n  limit BigInt(2)\n) log(price);", "5|20"],
  // What is missing comes last in both directions, and ties keep their order.
  ["for (shelf order by max(item.price)) log(height);", "3|1|4"],
  ["for (shelf order by max(item.price) desc) log(height);", "1|3|4"],
  ["for (shelf order by height === 1 ? NaN : owner.email.length desc) log(height);", "1|3|4"],
  // The rows and their keys are those at the start.
  [
    "for (I:item order by I.price) { log(I.price); I.price += 100; item.insert({ shelf: I.shelf }); }",
    "5|10|20",
  ],
  ["for (I:item order by I.price) { log(I.price); if (/J:item.price === 10) J.remove(); }", "5|20"],
  ["for (I:item limit 9) item.insert({ shelf: I.shelf }); log(count(item));", "6"],
  // Jumps and nomatch
  ["for (shelf->item order by price) { if (price === 10) continue; log(price); }", "5|20"],
  ["for (shelf->item order by price) { if (price === 10) break; log(price); } nomatch log('none');", "5"],
  [
    "outer: for (S:shelf order by S.height) { for (S->item limit 5) { log(price); continue outer; } }",
    "10|5",
  ],
  ["for (item limit 0) log(price); nomatch log('none');", "none"],
  ["for (owner order by email) log(email); nomatch log('none');", "none"],
  ["if (is_open) for (item limit 1) log(price); else log('closed');", "10"],
  // No word is reserved.
  [
    "const limit = 1, desc = 2, by = 3; for (item order by by * desc desc, !desc, price limit limit) log(price);",
    "5",
  ],
  // min_by and max_by
  ["log(min_by(item.price)?.name, max_by(item.price)?.name, max_by(item.name)?.price);", "nib ink 10"],
  ["log(min_by(shelf.total)?.height, max_by(shelf.total)?.height);", "1 1"],
  ["for (shelf) log(max_by(item.price)?.name ?? 'none');", "ink|nib|none"],
  [
    "log(min_by(Math.abs(Number(cash) + 2 - item.price))?.name, max_by(shelf.height * item.price)?.height);",
    "pen 1",
  ],
  [
    "log(min_by(item.price > 7 ? item.price : null)?.name, max_by(item.price * NaN) === undefined);",
    "pen true",
  ],
  ["const n = 1\nmin_by(item.price)?.remove()\nlog(sum(item.price) + n)", "31"],
  ["for (S:shelf order by min_by(S->item.price)?.name) log(S.height);", "3|1|4"],
];

test.each(CASES)("%s", async (body, expected) => expect(await logged(body)).toBe(expected));

test("what is generated passes the strictest checks, and a key or limit of the wrong type does not", () => {
  expect(typeErrorsOf(CASES.map(([body]) => body))).toEqual([]);
  const wrong = [
    "for (item order by [price].length ? {} : 1) log(1);",
    "for (item limit '3') log(1);",
    "log(min_by(item.price).name);",
  ];
  expect(typeErrorsOf(wrong).map((error) => error.slice(0, 6))).toEqual(["TS2345", "TS2345", "TS2532"]);
});

test.each([
  ["for (item limit 1 order by price) {}", "73420 order"],
  ["for (item order price) {}", "73420 order"],
  ["for (item ORDER BY price) {}", "73420 ORDER"],
  ["for (item order by price desc nulls first) {}", "73420 nulls"],
  ["for (item order by price desc desc) {}", "73420 desc"],
  ["for (item limit 1, 2) {}", "73420 ,"],
  ["for (item where price > 1) {}", "73420 where"],
  ["for (I:item order by I) {}", "73421 I"],
  ["for (shelf order by shop.scores) {}", "73421 shop.scores"],
  ["for (item limit -1) {}", "73422 -1"],
  ["for (item limit 1.5) {}", "73422 1.5"],
  ["for (shelf order by item.price) {}", "73401 item.price"],
  ["for (item.price limit 1) {}", "73403 item.price"],
  ["log(min_by(item.price)?.prise);", "73202 prise"],
])("%s is refused", (body, expected) => expect(mistakes(inRule(body))).toEqual([expected]));

test("a limit cannot read the loop's own rows", () => {
  expect(translated(inRule("for (I:item limit I.price) {}")).diagnostics).toMatchObject([
    { severity: "error", message: expect.stringContaining("'I'") },
  ]);
});

test("a key or limit that proves wrong fails the firing", async () => {
  const bodies = [
    "for (item limit most) log(1);",
    "for (item order by price > 1 ? 1 : 'a') log(1);",
    "log(min_by(Object(item.price)));",
  ];
  const { db, Shop, Shelf, Item, lines, errors } = await start(
    SHOP,
    bodies.map((body, i) => inRule(body, `r${i}`)).join(""),
    {},
    { most: undefined },
  );
  const shop = db.transaction(() => Shop.insert());
  db.transaction(() => {
    const shelf = Shelf.insert({ shop });
    Item.insertMany([
      { price: 1, shelf },
      { price: 2, shelf },
    ]);
    shop.is_open = true;
  });
  expect([lines, errors.map(({ code }: any) => code)]).toEqual([
    [],
    ["invalid_argument", "invalid_value", "invalid_value"],
  ]);
});

test("every type sorts as it does in orderBy, with or without a limit", async () => {
  const fields = {
    rank: "enum(low, mid, high)",
    text: "string",
    big: "int64",
    at: "timestamp",
    cost: "decimal(2)",
    ratio: "double",
    flag: "bool",
  };
  const keys = Object.keys(fields).flatMap((name) => [
    [name, "asc"],
    [name, "desc"],
  ]);
  const loops = keys.map(
    ([name, direction]) => `{
    const ids = [${direction === "asc" ? "min" : "max"}_by(/step.${name})?.rowId];
    for (/S:step order by S.${name} ${direction}, S.text limit 40) ids.push(S.rowId);
    for (/S:step order by S.${name} ${direction}) ids.push(S.rowId);
    log(ids);
  }`,
  );
  const ddl = `table go (n int32) table step (${Object.entries(fields).map(([name, type]) => `${name} ${type} optional`)})`;
  const { db, Go, Step, lines } = await start(ddl, `ruleset r { on_insert(go) { ${loops.join("\n")} } }`);
  const choices = {
    rank: ["high", "low", "mid"],
    text: ["b", "B", "é", "", "😀", "\uffff"],
    big: [2n ** 60n, -1n, 2n ** 60n + 1n],
    at: [5, -5],
    cost: [0.1, 10, 9],
    ratio: [NaN, -0, 0, -Infinity],
    flag: [true, false],
  };
  db.transaction(() => {
    for (let i = 1; i <= 700; i++)
      Step.insert(
        Object.fromEntries(
          Object.entries(choices).map(([name, values], j) => [
            name,
            values[((i * i * 31 + i * j) % 97) % (values.length + 1)] ?? null,
          ]),
        ),
      );
    Go.insert();
  });
  const expected = keys.map(([name, direction]) => {
    const key = direction === "asc" ? Step.expr[name] : Step.expr[name].desc();
    const sorted = Step.list().orderBy(key);
    return [sorted.first(), ...Step.list().orderBy(key, Step.expr.text).take(40), ...sorted]
      .map(({ rowId }) => rowId)
      .join();
  });
  expect(lines).toEqual(expected);
});

test("an enum keeps its order behind a link, a default and an aggregate", async () => {
  const ddl = `table go (n int32) table plan (name string, level enum(low, mid, high) optional, steps references step[])
    table step (level enum(low, mid, high), plan references plan)`;
  const heads = [
    '/P:plan order by P.level ?? "mid"',
    "/P:plan order by max(P->step.level) desc",
    "/S:step->P:plan order by S.plan?.level",
  ];
  const rules = `ruleset r { on_insert(go) { ${heads.map((head) => `for (${head}) log(P.name);`).join("")} } }`;
  const { db, Go, Plan, Step, lines } = await start(ddl, rules);
  db.transaction(() => {
    for (const [name, level] of Object.entries({ h: "high", m: null, l: "low" }))
      Step.insert({ level: level ?? "mid", plan: Plan.insert({ name, level }) });
    Go.insert();
  });
  expect(lines.join("")).toBe("lmh" + "hml" + "lhm");
});

test("they take many-to-many steps and singletons", async () => {
  const ddl = `singleton table settings (most int32 default 2, aim int32 default 4)
    table post (best int32 derived, tags references tag[]) table tag (n int32, label int32, posts references post[])`;
  const rules = `ruleset r {
    on_insert(post) { for (tag order by Math.abs(n - settings.aim) limit settings.most) log(n); }
    derive post.best = max_by(tag.n)?.label ?? 0;
  }`;
  const { db, Post, Tag, lines } = await start(ddl, rules);
  const post = db.transaction(() => {
    const post = Post.insert();
    for (const n of [9, 1, 5]) post.tags.connect(Tag.insert({ n }));
    return post;
  });
  db.transaction(() => (post.tags.first().label = 7));
  expect([lines, post.best]).toEqual([["5", "1"], 7]);
});

test("a loop's clauses are part of its rule's fingerprint", () => {
  const heads = ["item", "item limit most", "item order by most", "item order by most desc"];
  const prints = heads.map(
    (head) => /fingerprint: "\w+/.exec(translated(inRule(`for (${head}) log(1);`)).text)![0],
  );
  expect(new Set(prints).size).toBe(heads.length);
});

describe("in a formula", () => {
  const DDL = `
    table site (peaks int32 derived, sensors references sensor[])
    table sensor (weight int32 default 1, lowest_by string optional derived, lowest_at int32 derived, site references site, readings references reading[])
    table reading (value int32, at int32, sensor references sensor, taker references person)
    table person (name string)`;
  const RULES = `ruleset r {
    derive sensor.lowest_at = min_by(reading.value)?.at ?? -1;
    derive sensor.lowest_by = min_by(reading.value)?.taker?.name ?? null;
    derive site.peaks = sum(sensor.weight * (max_by(reading.value)?.at ?? 0));
  }`;

  test("what is read from the row counts as a read", async () => {
    const { db, Site, Sensor, Reading, Person } = await start(DDL, RULES);
    const site = db.transaction(() => Site.insert());
    const sensor = db.transaction(() => Sensor.insert({ site }));
    const after = (change: () => unknown) => (
      db.transaction(change),
      [sensor.lowest_at, sensor.lowest_by, site.peaks]
    );
    const [high, low] = db.transaction(() =>
      [9, 1].map((value) => Reading.insert({ value, at: value * 10, sensor })),
    );
    expect(after(() => (low.at = 11))).toEqual([11, null, 90]);
    expect(after(() => (high.at = 91))).toEqual([11, null, 91]);
    expect(after(() => (low.taker = Person.insert({ name: "Ada" })))).toEqual([11, "Ada", 91]);
    expect(after(() => (low.taker.name = "Bo"))).toEqual([11, "Bo", 91]);
    expect(after(() => (high.value = 0))).toEqual([91, null, 11]);
    expect(after(() => sensor.readings.clear())).toEqual([-1, null, 0]);
  });

  test("the row may be tested, but not passed on or written", () => {
    const errors = (formula: string) =>
      translated(`ruleset r { derive sensor.lowest_at = ${formula}; }`, DDL).diagnostics.map(
        ({ message }) => message,
      );
    expect(
      errors("min_by(reading.value) === max_by(reading.at) ? 1 : min_by(reading.at)?.rowId ?? 0"),
    ).toEqual([]);
    expect(errors("age(min_by(reading.value))")).toEqual([
      expect.stringContaining("a row that is passed on"),
    ]);
    expect(errors("min_by(reading.value)!.at++")).toEqual([expect.stringContaining("write")]);
  });
});
