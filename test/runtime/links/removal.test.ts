import { expect, test } from "vitest";
import { refusal, start } from "../../support/database.js";

const SHOP = `
table customer (name string, purchases references purchase[], visits references visit[])
table purchase (customer references customer required on delete cascade, lines references line[], total int32 derived)
table line (price int32, purchase references purchase on delete cascade, share int32 derived, claims references claim[])
table visit (customer references customer on delete set null)
table claim (line references line)`;
const RULES = `ruleset r {
  derive purchase.total = sum(line.price) + purchase.customer.name.length;
  derive line.share = line.price + (line.purchase?.customer.name.length ?? 0);
  on_delete(customer) { log("customer", customer.name); }
  on_delete(purchase) { log("purchase", purchase.total); }
  on_delete(line) { log("line", line.share); }
  on_update(visit.customer) { log("visit", visit.customer); }
}`;

async function shop() {
  const app = await start(SHOP, RULES);
  const { db, Customer, Purchase, Line, Visit } = app;
  return db.transaction(() => {
    const kim = Customer.insert({ name: "Kim" });
    const purchase = Purchase.insert({ customer: kim });
    const [line] = [10, 20].map((price) => Line.insert({ price, purchase }));
    return { ...app, kim, purchase, line, visit: Visit.insert({ customer: kim }) };
  });
}

test("a removal cascades and unlinks, and each anchor is the row as it was", async () => {
  const { db, kim, line, visit, lines, errors, Purchase, Line } = await shop();
  db.transaction(() => {
    line.price = 11;
    kim.remove();
  });
  expect([Purchase.list().size, Line.list().size, visit.customer]).toEqual([0, 0, null]);
  expect(lines.sort()).toEqual(["customer Kim", "line 14", "line 23", "purchase 34", "visit "]);
  expect(errors).toEqual([]);
});

test("a row that is still referenced stops the whole cascade, unless it is forced", async () => {
  const { db, kim, line, purchase, Claim } = await shop();
  const claim = db.transaction(() => Claim.insert({ line }));
  db.transaction(() => {
    const message = refusal("object_still_referenced", () => kim.remove());
    expect(message).toContain(`line row ${line.rowId}, which would go with customer row ${kim.rowId},`);
    expect([purchase.customer, purchase.lines.size]).toEqual([kim, 2]);
    kim.remove({ force: true });
  });
  expect([line.exists, claim.line]).toEqual([false, null]);
});

test("a required link is tested at the commit, before a formula can trip over it", async () => {
  const { db, kim, purchase, Purchase } = await shop();
  expect(refusal("invalid_value", () => db.transaction(() => Purchase.insert()))).toMatch(
    /^purchase.customer is required, but purchase row \d+ has no customer row/,
  );
  refusal("invalid_value", () => db.transaction(() => kim.purchases.clear()));
  expect(purchase.customer).toBe(kim);
  db.transaction(() => kim.purchases.connect(Purchase.insert()));
  expect(kim.purchases.size).toBe(2);
});

test("a rule that leaves a required link empty is rolled back", async () => {
  const { db, A, B, errors } = await start(
    "table a (n int32) table b (a references a required)",
    "ruleset r { on_insert(a) { a.n = 1; b.insert({}); } }",
  );
  const a = db.transaction(() => A.insert());
  expect([a.n, B.list().size, errors.length]).toEqual([0, 0, 1]);
});

test("either end of a one-to-one can follow the other, or need it", async () => {
  const { db, Profile, User } = await start(`
    table profile (user references user required on delete cascade)
    table user (profile references profile required)`);
  const user = db.transaction(() => User.insert({ profile: Profile.insert() }));
  refusal("invalid_value", () => db.transaction(() => user.profile.remove()));
  db.transaction(() => user.remove());
  expect(Profile.list().size).toBe(0);
});

test("a cascade follows a ring of rows that is deeper than the stack", async () => {
  const { db, Node } = await start("table node (up references node on delete cascade)");
  const first = db.transaction(() => {
    const first = Node.insert();
    let up = first;
    for (let i = 0; i < 30_000; i++) up = Node.insert({ up });
    return Object.assign(first, { up });
  });
  db.transaction(() => first.remove());
  expect(Node.list().size).toBe(0);
});
