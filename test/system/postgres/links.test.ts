import { expect, test } from "vitest";
import { cluster, join } from "./support.js";

const DDL = `
singleton table settings (rate int32 default 1)
table cart (tags references tag[], weight int32 derived)
table tag (weight int32, carts references cart[])
table line (place int32 optional unique deferred, cart references cart required on delete cascade)
table receipt (code int32 unique, signed references stamp)
table stamp (receipt references receipt required)`;
const RULES = "ruleset r { derive cart.weight = sum(tag.weight) * settings.rate; }";

/** Two processes commit at the same moment, each before it has seen the other. Gives the refusals and both states. */
async function race(...works: ((app: any) => unknown)[]) {
  const url = cluster.newDatabase();
  const apps = await Promise.all(works.map(() => join(url, DDL, RULES)));
  const [{ db, Cart, Tag, Receipt }] = apps;
  await db.commit(() => [Cart.insert(), Cart.insert(), Tag.insert({ weight: 5 }), Receipt.insert()]);
  await apps[1].db.refresh();
  const rowsOf = (app: any) => {
    const [cart, tag, receipt] = [app.Cart, app.Tag, app.Receipt].map((Class) => Class.list().first());
    return { ...app, cart, tag, receipt };
  };
  const results = await Promise.allSettled(
    apps.map(rowsOf).map((app, i) => app.db.commit(() => works[i](app))),
  );
  await Promise.all(apps.map(({ db }) => db.refresh()));
  const refusals = results.flatMap((result) => (result.status === "rejected" ? result.reason.code : []));
  return { url, refusals, apps: [...apps, await join(url, DDL, RULES)].map(rowsOf) };
}

const inBothOrders = (a: (app: any) => unknown, b: (app: any) => unknown) => [
  [a, b],
  [b, a],
];

test("two writers cannot both take a deferred key", async () => {
  const take = ({ Line, cart }: any) => Line.insert({ cart, place: 1 });
  const { refusals, apps } = await race(take, take);
  expect(refusals).toEqual(["unique_constraint_violation"]);
  for (const { Line, Settings } of apps) expect([Line.list().size, Settings.list().size]).toEqual([1, 1]);
});

test.each(
  inBothOrders(
    ({ cart }) => cart.remove(),
    ({ Line, cart, tag }) => [Line.insert({ cart }), tag.carts.connect(cart)],
  ),
)("a cascade leaves no child or pair that another writer was adding", async (...works) => {
  for (const { Line, tag } of (await race(...works)).apps)
    expect([Line.list().size, tag.carts.size]).toEqual([0, 0]);
});

test.each(
  inBothOrders(
    ({ receipt }) => receipt.remove(),
    ({ Stamp, receipt }) => Stamp.insert({ receipt }),
  ),
)("a required link is not emptied by another writer's removal", async (...works) => {
  const { refusals, apps } = await race(...works);
  expect(refusals).toHaveLength(1);
  for (const { Stamp, Receipt } of apps) expect(Stamp.list().size).toBe(Receipt.list().size);
});

test("a pair that is connected from both ends at once is there once, and formulas count it so", async () => {
  const { url, refusals, apps } = await race(
    ({ cart, tag }) => cart.tags.connect(tag),
    ({ cart, tag, Settings }) => [tag.carts.connect(cart), Settings.row.rate++],
  );
  expect(refusals).toEqual([]);
  expect(cluster.sql(url, "select cart, tag from rulewright.cart$tags").trim()).toBe("2|4");
  for (const { cart, tag } of apps) expect([cart.tags.size, tag.carts.size, cart.weight]).toEqual([1, 1, 10]);
});
