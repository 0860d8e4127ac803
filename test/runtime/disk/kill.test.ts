import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { compiled } from "../../support/compiled.js";
import { dice, program } from "./support.js";
import { runsOf } from "../../support/runs.js";

const DDL = "table order (n int32 identity, half int32, steps int32, note string) table tally (done int32)";
const RULES = `ruleset work {
  on_change(order.steps) { if (steps < 200) steps++; else /tally.done++; }
}`;
const FILES = {
  "s.ddl": DDL,
  "r.ruleset": `import "./s.ddl";\n${RULES}`,
  "main.js": `import { writeSync } from "node:fs";
    import { open } from "rulewright";
    import schema, { Order, Tally } from "./s.ddl.js";
    import { work } from "./r.ruleset.js";
    const [dispatch, size] = process.argv.slice(2);
    const db = await open({ schema, rulesets: [work], path: "data", dispatch, logger: { error() {} } });
    try {
      if (Tally.list().size === 0) await db.commit(() => Tally.insert());
      for (;;) {
        const last = await db.commit(() => {
          for (let i = 0; i < 200; i++) Order.insert({ half: 1, note: "x".repeat(size) });
          return Order.insert({ half: -200 });
        });
        writeSync(1, "stored " + last.n + "\\n");
      }
    } catch (error) {
      let refusal;
      try { db.transaction(() => Order.insert()); } catch ({ code }) { refusal = code; }
      console.log(error.code, refusal, await db.idle().catch(({ code }) => code));
    }`,
};

/** Reopens the store, which runs what it owes, and checks that it holds whole commits with each rule run once. */
async function check(path: string, printed: string) {
  const app = program(DDL, RULES);
  const db = await app.open(path);
  await db.idle();
  const orders: any[] = [...app.Order.list()];
  const acknowledged = Number([...printed.matchAll(/stored (\d+)\n/g)].at(-1)?.[1] ?? 0);
  expect(orders.length).toBeGreaterThanOrEqual(acknowledged);
  expect(orders.filter(({ n, steps }, i) => n !== i + 1 || steps !== 200)).toEqual([]);
  expect(orders.reduce((sum, { half }) => sum + half, 0)).toBe(0);
  expect(app.Tally.list().first().done).toBe(orders.length);
  const { invoked } = db.stats();
  await db.close();
  return invoked;
}

test.each(["sync", "background"])(
  "with %s dispatch, SIGKILL loses nothing that was acknowledged",
  async (dispatch) => {
    const project = compiled(FILES);
    const roll = dice(7);
    let owed = 0;
    for (let round = 0; round < Math.max(4, runsOf(10)); round++) {
      const { child, next } = project.start("main.js", dispatch, "5");
      let printed = "";
      child.stdout.on("data", (text) => (printed += text));
      await next(/stored/);
      const second = program(DDL).open(project.path("data"));
      await expect(second).rejects.toMatchObject({
        code: "store_locked",
        message: expect.stringContaining(`${child.pid}`),
      });
      await sleep(roll(60));
      child.kill("SIGKILL");
      await once(child, "close");
      owed += await check(project.path("data"), printed);
    }
    expect(owed > 0).toBe(dispatch === "background");
  },
);

test.runIf(process.platform === "linux")(
  "a write that fails rejects, and leaves the last good state",
  async () => {
    const project = compiled(FILES);
    const { output } = await project.exec(
      "sh",
      "-c",
      `trap "" XFSZ; ulimit -f 8000; "$0" main.js sync 1000`,
      process.execPath,
    );
    expect(output).toMatch(/stored \d+\n[^]*store_failed store_failed store_failed\n$/);
    await check(project.path("data"), output);
  },
);
