// `now()`, and what becomes of programs that have a `now`, `min_by` or `max_by` of their own.
import { describe, expect, test } from "vitest";
import { TestClock } from "../../../runtime/index.js";
import { start } from "../../support/database.js";
import { typeErrors } from "../../support/type-errors.js";
import { inRule, logged, SHOP, translated } from "./shop.js";

describe("now()", () => {
  const DDL = "table job (started_at timestamp, is_done bool)";

  test("is the database's clock, fixed for each firing and its effects", async () => {
    let time = 0;
    const clock = { now: () => (time += 1000), at: () => () => {} };
    const rules = `ruleset r {
      first: before_commit on_insert(job) {started_at = now()}
      on_insert(job) { const at = now(); log(at > started_at, [1].map(() => now() - at)); after_commit(() => log(now() - at)); }
      on_delete(job) { log(now() > started_at); }
    }`;
    const { db, Job, lines, errors } = await start(DDL, rules, { clock });
    const job = db.transaction(() => Job.insert());
    await db.idle();
    expect(job.started_at).toBeGreaterThan(0);
    db.transaction(() => job.remove());
    expect([lines, errors]).toEqual([["true 0", "0", "true"], []]);
  });

  test("works in the blocks and the duration of a when", async () => {
    const clock = new TestClock(1000);
    const rules = `ruleset r { late: when(job, !is_done, { for: 5000 - now() }) { log(now()); } else { log(-now()); } }`;
    const { db, Job, lines } = await start(DDL, rules, { clock });
    const job = db.transaction(() => Job.insert());
    clock.advance(9000);
    db.transaction(() => (job.is_done = true));
    expect(lines).toEqual(["5000", "-10000"]);
  });

  test.each([
    "derive job.age = now() - started_at;",
    "check(job, started_at < now());",
    "old: when(job, started_at < now()) {}",
  ])("%s is an error", (form) => {
    const { diagnostics } = translated(
      `ruleset r { ${form} }`,
      "table job (started_at timestamp, age double derived)",
    );
    expect(diagnostics).toMatchObject([{ severity: "error", message: expect.stringContaining("the clock") }]);
  });
});

describe("a program's own names keep their meaning", () => {
  test.each([
    [
      "log(now(), min_by(item.price));",
      "function now() { return 'mine'; } const min_by = (n: number) => -n;",
      "mine -10|mine -20|mine -5",
    ],
    ["const now = () => 1; log(now(), ((max_by) => max_by(cash))(String));", "", "1 7"],
  ])("%s", async (body, above, expected) => expect(await logged(body, above)).toBe(expected));

  test("fields and tables", async () => {
    const rules = `ruleset r { on_insert(t) { now++; log(now, min_by, max_by.n, now() > 9, min_by(/t.min_by)?.now); } }`;
    const { db, T, MaxBy, lines } = await start(
      "table t (now int32, min_by int32, other references max_by) table max_by (n int32)",
      rules,
    );
    db.transaction(() => T.insert({ min_by: 4, other: MaxBy.insert({ n: 5 }) }));
    expect(lines).toEqual(["1 4 5 true 1"]);
  });

  async function withGlobals(body: string, above = "") {
    let calls = 0;
    const globals = {
      now: (unit = "") => `${++calls}${unit}`,
      min_by: (...given: unknown[]) => `min ${given.length}`,
    };
    const { db, Shop, Shelf, lines, errors } = await start(SHOP, `${above}\n${inRule(body)}`, {}, globals);
    const shop = db.transaction(() => Shop.insert());
    db.transaction(() => {
      Shelf.insertMany([{ shop }, { shop }]);
      shop.is_open = true;
    });
    return [...lines, ...errors.map(({ message }: Error) => message)].join("|");
  }

  test.each([
    ["log(now(), now(), now('s'), [0].map(now));", "1 2 3s 40"],
    [
      "log(min_by(cash), min_by([1]), min_by(scores), min_by(shelves), min_by(collect(height)));",
      "min 1 min 1 min 1 min 1 min 1",
    ],
    ["log(min_by(height, 1));", "min 2|min 2"],
    ["log(min_by(owner.email));", ""],
  ])("globals: %s", async (body, expected) => expect(await withGlobals(body)).toBe(expected));

  test("a global that is called just as the aggregate is has to be declared in the file", async () => {
    const body = "log(min_by(shelf.height));";
    expect(await withGlobals(body)).toContain("declare function min_by");
    expect(await withGlobals(body, "declare function min_by(n: number): string;")).toBe("min 1|min 1");
    expect(await withGlobals(body, "declare global { var min_by: (n: number) => string; }")).toBe(
      "min 1|min 1",
    );
  });

  test.each([
    ["", "number"],
    ["function now(): string;", "string"],
    ["const now: () => Date;", "Date"],
    ["const now: boolean;", "number"],
  ])("with the globals `%s`, now() gives a %s", (globals, type) => {
    const rules = `import "./app.ddl";\n${inRule(`const time: ${type} = now(); void time;\n// @ts-expect-error\nnow().nothing;`)}`;
    const files = {
      "app.ddl": SHOP,
      "app.ruleset": rules,
      "globals.ts": `export {}; declare global { ${globals} }`,
    };
    expect(typeErrors(files, { noUnusedLocals: true })).toEqual([]);
  });
});
