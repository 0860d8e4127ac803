import { expect, test } from "vitest";
import { TestClock } from "../../../runtime/index.js";
import { type Stores, version, withoutFingerprints } from "./support.js";

export const BILL = "table bill (net int32, tax int32)";
export const CHARGE = 'on_insert(bill) { log("charge", net); }';
export const GREET = 'on_insert(bill) { log("greet"); }';
export const billing = (...rules: string[]) => version(BILL, `ruleset billing { ${rules.join("\n")} }`);
export const addBill = ({ Bill }: any) => Bill.insert({ net: 10, tax: 2 });

export function testFirings({ create, withFirings }: Stores) {
  test("a stored firing follows its rule through reordering and reformatting", async () => {
    const path = await withFirings(billing(CHARGE), addBill);
    const reformatted = "on_insert( bill )\n{ // The money.\n log('charge', (net),)\n }";
    expect(await billing(GREET, reformatted).run(path)).toMatchObject({ lines: ["charge 10"], warnings: [] });
  });

  test("each of two copies of a rule keeps its firing", async () => {
    const path = await withFirings(billing(CHARGE, CHARGE), addBill);
    expect((await billing(GREET, CHARGE, CHARGE).run(path)).lines).toEqual(["charge 10", "charge 10"]);
  });

  test("a stored firing follows its rule through renamed fields and tables", async () => {
    const rules = (table: string, field: string) => [
      `on_update(${table}.${field}) { log(${field}, rule_context.old.${field}); }`,
      `on_update(${table}.${field}) { log(tax, rule_context.old.tax); }`,
    ];
    const before = version(BILL, `ruleset r { ${rules("bill", "net").join("")} }`);
    const path = await withFirings(before, ({ Bill }) => (Bill.list().first().net = 11), addBill);
    const after = version(
      "table invoice (tax int32, sum int64)",
      `ruleset r { ${rules("invoice", "sum").reverse().join("")} }`,
      {
        migrate: { rename: { bill: "invoice", "bill.net": "invoice.sum" } },
      },
    );
    expect((await after.run(path)).lines).toEqual(["11 10", "2 2"]);
  });

  test("a firing whose rule cannot be told is kept and reported, and runs when the rule is back", async () => {
    const path = await withFirings(billing(CHARGE, 'gone: on_insert(bill) { log("gone"); }'), addBill);
    for (let run = 0; run < 2; run++) {
      expect(await billing(GREET).run(path)).toMatchObject({
        lines: [],
        warnings: [
          expect.stringMatching(/keeps 1 firing of billing.1_bill#/),
          expect.stringMatching(/of billing.gone,/),
        ],
      });
    }
    const back = billing('gone: on_insert(bill) { log("edited"); }', `labelled: ${CHARGE}`);
    expect(await back.run(path)).toMatchObject({ lines: ["charge 10", "edited"], warnings: [] });
  });

  test("a firing that its label's new header cannot take is kept, and does not stand in for later ones", async () => {
    const path = await withFirings(billing(`charge: ${CHARGE}`), addBill);
    const changed = billing('charge: on_update(bill) { log("update"); }');
    expect(await changed.run(path, ({ Bill }) => Bill.list().first().net++)).toMatchObject({
      lines: ["update"],
      warnings: [expect.stringContaining("1 firing of billing.charge")],
    });
  });

  test("migrate.rules hands kept firings to a label, or discards them", async () => {
    const original = billing(CHARGE, `greet: ${GREET}`);
    const path = await withFirings(original, addBill);
    const edited = billing('charge: on_insert(bill) { log("edited", net); }');
    const [, name] = /rules: \{ "(.*?)"/.exec((await edited.run(path)).warnings[0])!;
    const migrate = { rules: { [name]: "billing.charge", "billing.greet": null } };
    expect(await edited.run(path, undefined, { migrate })).toMatchObject({
      lines: ["edited 10"],
      warnings: [],
    });
    expect((await original.run(path)).lines).toEqual([]);
  });

  test("migrate.rules gives a renamed ruleset its firings", async () => {
    const path = await withFirings(billing(CHARGE), addBill);
    const renamed = version(BILL, `ruleset money { ${CHARGE} }`, {
      migrate: { rules: { billing: "money" } },
    });
    expect((await renamed.run(path)).lines).toEqual(["charge 10"]);
    expect((await renamed.run(path, addBill)).lines).toEqual(["charge 10"]);
    expect((await billing(CHARGE).run(path)).lines).toEqual([]);
  });

  test("rules that were compiled without fingerprints keep their firings too", async () => {
    const old = (...rules: string[]) => withoutFingerprints(billing(...rules));
    const reordered = await withFirings(old(CHARGE), addBill);
    expect((await old(GREET).run(reordered)).lines).toEqual([]);
    expect((await old(GREET, CHARGE).run(reordered)).lines).toEqual(["charge 10"]);
    const recompiled = await withFirings(old(CHARGE, GREET), addBill);
    expect((await billing(CHARGE, GREET).run(recompiled)).lines).toEqual(["charge 10", "greet"]);
  });

  const GATE = "table gate (warn_at double)";
  const on = (text: string, field = "warn_at") => `on_time(gate.${field}) { log("${text}"); }`;
  const gates = (rules: string, ddl = GATE, migrate = {}) =>
    version(ddl, rules, { clock: new TestClock(5000), migrate });
  const addGate = ({ Gate }: any) => Gate.insert({ warn_at: 1000 });

  test("a time that came while its rule was away fires when that is back, and for no other rule again", async () => {
    const path = create();
    const all = gates(`ruleset a { ${on("a1")} ${on("a2")} } ruleset b { ${on("b")} }`);
    await all.run(path);
    expect((await gates(`ruleset a { ${on("a2")} }`).run(path, addGate)).lines).toEqual(["a2"]);
    expect((await all.run(path)).lines.sort()).toEqual(["a1", "b"]);
    expect((await all.run(path)).lines).toEqual([]);
  });

  test("no edit or rename makes a time fire twice", async () => {
    const path = create();
    const first = gates(`ruleset a { ${on("first")} }`);
    const edited = gates(`ruleset a { ${on("edited")} }`);
    const setTo = (time: number) => (app: any) => (app.Gate.list().first().warn_at = time);
    expect((await first.run(path, addGate)).lines).toEqual(["first"]);
    expect((await edited.run(path)).lines).toEqual([]);
    expect((await edited.run(path, setTo(2000))).lines).toEqual(["edited"]);
    expect((await edited.run(path, setTo(1000))).lines).toEqual(["edited"]);
    expect((await first.run(path)).lines).toEqual([]);
    const migrate = { rename: { "gate.warn_at": "gate.due" }, rules: { a: "b" } };
    const renamed = gates(`ruleset b { label: ${on("renamed", "due")} }`, "table gate (due double)", migrate);
    expect((await renamed.run(path)).lines).toEqual([]);
  });
}
