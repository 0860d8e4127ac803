import { expect, test } from "vitest";
import { TestClock } from "../../../../runtime/index.js";
import { type Stores, version } from "../../history/support.js";

export const TANK = "table tank (level int32)";
export const low = (option = "", ruleset = "alarms", label = "low") =>
  `ruleset ${ruleset} { ${label}: when(tank, level < 5${option}) { log("low"); } else { log("fine"); } }`;
export const addTank = ({ Tank }: any) => Tank.insert({ level: 1 });
export const fill =
  (level: number) =>
  ({ Tank }: any) =>
    (Tank.list().first().level = level);

export function testConditions({ create, withFirings }: Stores) {
  test("a restart fires nothing twice, and a change without the ruleset is caught up", async () => {
    const path = create();
    const program = version(TANK, low());
    expect((await program.run(path, addTank)).lines).toEqual(["low"]);
    expect((await program.run(path, fill(2))).lines).toEqual([]);
    await version(TANK).run(path, fill(9));
    expect((await program.run(path)).lines).toEqual(["fine"]);
    expect((await program.run(path)).lines).toEqual([]);
  });

  test("a firing that had not run runs once after a restart", async () => {
    const path = await withFirings(version(TANK, low()), addTank);
    const program = version(TANK, low());
    expect(await program.run(path)).toMatchObject({ lines: ["low"], warnings: [] });
    expect(await program.run(path)).toMatchObject({ lines: [], warnings: [] });
  });

  test("and once when its ruleset is subscribed later", async () => {
    const path = await withFirings(version(TANK, low()), addTank);
    const { open, app, lines } = version(TANK, low());
    const errors: unknown[] = [];
    const db = await open(path, { rulesets: [], onError: (error: unknown) => errors.push(error) });
    db.subscribe(app.rulesets.alarms);
    await db.idle();
    expect({ lines, errors }).toEqual({ lines: ["low"], errors: [] });
  });

  test("a wait goes on across restarts and a migration", async () => {
    const path = create();
    const clock = new TestClock(1000);
    const rules = low(', { for: "1m" }');
    await version(TANK, rules, { clock }).run(path, addTank);
    const program = version("table tank (name string, level int32)", rules, { clock });
    clock.advance(59_999);
    expect((await program.run(path)).lines).toEqual([]);
    clock.advance(1);
    expect((await program.run(path)).lines).toEqual(["low"]);
    clock.advance(60_000);
    expect((await program.run(path)).lines).toEqual([]);
    expect((await program.run(path, fill(9))).lines).toEqual(["fine"]);
  });

  test.each([
    ["tanks", "low", { alarms: "tanks" }],
    ["alarms", "empty", { "alarms.low": "alarms.empty" }],
  ])("what has run and what is waiting follow a rename to %s.%s", async (ruleset, label, rules) => {
    const path = create();
    const clock = new TestClock(1000);
    const old = version(TANK, low(", { for: 100 }"), { clock });
    await old.run(path, addTank);
    clock.advance(100);
    expect((await old.run(path, addTank)).lines).toEqual(["low"]);
    clock.advance(50);
    const { open, app, lines } = version(TANK, low(", { for: 100 }", ruleset, label), {
      clock,
      migrate: { rules },
    });
    const db = await open(path);
    await db.idle();
    expect(lines).toEqual([]);
    clock.advance(50);
    await db.idle();
    await db.commit(() => fill(9)(app));
    await db.idle();
    expect(lines).toEqual(["low", "fine"]);
  });
}
