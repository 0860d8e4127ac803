import { expect, test } from "vitest";
import { translate } from "../../../transformer/translate.js";
import { refusal, start } from "../../support/database.js";
import { typeErrors } from "../../support/type-errors.js";
import { scratch } from "../disk/support.js";
import { version } from "../history/support.js";

const DDL = `
singleton table settings (rate int32 default 2, taxed int32 derived, home references site, spare references bin)
table site (name string)
table bin (label string)
table cart (lines references line[], tax int32 derived)
table line (price int32, cart references cart required, tax int32 derived)`;
const RULES = `ruleset r {
  derive line.tax = price * settings.rate;
  derive cart.tax = sum(line.price * rate);
  derive settings.taxed = sum(/line.tax);
  check(line, price <= settings.rate * 100);
  on_delete(line) { const factor: number = settings.rate; log(factor, settings->site.name); }
  on_update(settings.rate) { log("rate", rate); }
}`;

test("its row is there from the start, and is neither added to nor removed", async () => {
  const { db, Settings } = await start(DDL, RULES);
  expect([Settings.row.rate, [...Settings.list()]]).toEqual([2, [Settings.row]]);
  db.transaction(() => {
    refusal("invalid_argument", () => Settings.insert());
    refusal("invalid_argument", () => Settings.row.remove({ force: true }));
  });
  expect(db.catalog.table("settings").singleton).toBe(true);
});

test("rules, formulas and checks reach it from any anchor", async () => {
  const { db, Settings, Site, Cart, Line, lines, errors } = await start(DDL, RULES);
  const [line] = db.transaction(() => {
    Settings.row.home = Site.insert({ name: "Oslo" });
    const cart = Cart.insert();
    return [10, 150].map((price) => Line.insert({ price, cart }));
  });
  const { cart } = line;
  db.transaction(() => (Settings.row.rate = 3));
  expect([line.tax, cart.tax, Settings.row.taxed]).toEqual([30, 480, 480]);
  refusal("check_failed", () => db.transaction(() => (Settings.row.rate = 1)));
  db.transaction(() => line.remove());
  expect([cart.tax, Settings.row.taxed, lines, errors]).toEqual([450, 450, ["rate 3", "3 Oslo"], []]);
});

test("no route passes through it", () => {
  const rules = `import "./a.ddl"; ruleset r { on_insert(site) { console.log(bin.label); } }`;
  const { diagnostics } = translate("/a.ruleset", rules, () => DDL);
  expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringMatching(/'site'.*'bin'/)]);
});

test("a new store, a migration and a reset each give it one row, with its formulas computed", async () => {
  const [fresh, old] = [scratch(), scratch()];
  const app = version(
    "singleton table s (n int32 default 4, twice int32 derived)",
    "ruleset r { derive s.twice = n * 2; }",
  );
  await version("table s (n int32)").run(old);
  for (const path of [fresh, old]) {
    expect((await app.run(path)).rows).toEqual([{ n: 4, twice: 8 }]);
    await app.run(path, ({ S }) => S.row.n++);
    expect((await app.run(path)).rows).toEqual([{ n: 5, twice: 10 }]);
  }
  expect((await app.run(fresh, undefined, { persistence: "reset" })).rows).toEqual([{ n: 4, twice: 8 }]);
});

test("the types know what is always there", () => {
  const main = `import { Line, Settings } from "./app.ddl";
    export const tax: number = Line.insert().cart.tax + Settings.row.rate;
    // @ts-expect-error
    Line.insert({ cart: null });
    // @ts-expect-error
    Settings.insert();
    // @ts-expect-error
    Settings.row.remove();`;
  const ruleset = `import "./app.ddl"; declare function log(...all: unknown[]): void; ${RULES}`;
  expect(typeErrors({ "app.ddl": DDL, "app.ruleset": ruleset, "main.ts": main })).toEqual([]);
});
