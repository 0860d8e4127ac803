import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { dice } from "../../runtime/disk/support.js";
import { compiled } from "../../support/compiled.js";
import { eventually } from "../../support/project.js";
import { cluster, join, unreliable } from "./support.js";

test("a commit whose answer was lost is resolved, not doubled", async () => {
  const url = cluster.newDatabase();
  const line = await unreliable(url);
  const { db, T } = await join(line.url, "table t (x int32)");
  line.losesAnswerTo = "rulewright_store.append";
  expect(await db.commit(() => T.insert({ x: 1 }))).toBe(T.list().first());
  expect([line.cuts, cluster.sql(url, "select count(*) from rulewright.t")]).toEqual([1, "1"]);
});

test("a long-absent process catches up from the rows, and the log stays bounded", async () => {
  const url = cluster.newDatabase();
  const line = await unreliable(url);
  const [away, busy] = [await join(line.url, "table t (x int32)"), await join(url, "table t (x int32)")];
  const [kept, gone] = await away.db.commit(() => [away.T.insert(), away.T.insert()]);
  line.isDown = true;
  line.cut();
  await busy.db.refresh();
  await busy.db.commit(() => busy.T.get(gone.rowId).remove());
  for (let i = 0; i < 1100; i++) await busy.db.commit(() => busy.T.get(kept.rowId).x++);
  expect(cluster.sql(url, "select count(*) from rulewright_store.log")).toBe("1024");
  line.isDown = false;
  expect(await away.db.commit(() => ++kept.x)).toBe(1101);
  expect(gone.exists).toBe(false);
});

const BANK = `table account (number int32 identity, balance int32, paid int32)
table transfer (key string unique, source int32, target int32, amount int32, applied int32, due double, rung int32)`;
const RULES = `ruleset bank {
  on_insert(transfer) {
    if (/A:account.number === source) { A.balance -= amount; A.paid++; }
    if (/A:account.number === target) A.balance += amount;
    applied++;
  }
  on_time(transfer.due) { rung++; }
}`;

test("transfers in four processes survive kills and restarts of the server", async () => {
  const url = cluster.newDatabase();
  const setUp = await join(url, BANK, RULES);
  await setUp.db.commit(() => Array.from({ length: 8 }, () => setUp.Account.insert({ balance: 1000 })));
  await setUp.db.close();
  const project = compiled({
    "s.ddl": BANK,
    "r.ruleset": `import "./s.ddl";\n${RULES}`,
    "main.js": `import { writeSync } from "node:fs";
      import { open } from "rulewright";
      import schema, { Transfer } from "./s.ddl.js";
      import { bank } from "./r.ruleset.js";
      const [path, name, dispatch] = process.argv.slice(2);
      const db = await open({ schema, rulesets: [bank], path, dispatch });
      for (const caller of [0, 1, 2]) (async () => {
        for (let i = 0; i < 100_000; i++) {
          const key = [name, caller, i].join("-");
          await db.commit(() => Transfer.insert({ key, source: 1 + i % 8, target: 1 + (i * 5 + caller) % 8, amount: i % 50, due: Date.now() + 100 }));
          writeSync(1, "ok " + key + "\\n");
        }
      })();`,
  });
  let [printed, started] = ["", 0];
  const start = async () => {
    const worker = project.start("main.js", url, `p${started++}`, started % 2 ? "sync" : "background");
    for (const stream of [worker.child.stdout, worker.child.stderr])
      stream.on("data", (text) => (printed += text));
    await worker.next(/ok /);
    return worker;
  };
  const kill = ({ child }: any) => (child.kill("SIGKILL"), once(child, "close"));
  const workers = await Promise.all([start(), start(), start(), start()]);
  const roll = dice(11);
  for (let round = 1; round <= 12; round++) {
    await sleep(roll(300));
    const victim = roll(4);
    await kill(workers[victim]);
    if (round % 4 === 0) {
      cluster.stop();
      cluster.start();
    }
    workers[victim] = await start();
  }
  for (const { next } of workers) await next(/ok /).then(() => next(/ok /));
  await Promise.all(workers.map(kill));

  const { db, Account, Transfer } = await join(url, BANK, RULES);
  const lines = printed.trim().split("\n");
  expect(lines.filter((line) => !line.startsWith("ok "))).toEqual([]);
  expect(lines.filter((line) => !Transfer.find({ key: line.slice(3) }))).toEqual([]);
  await eventually(async () => {
    await db.idle();
    expect([...Transfer.list()].filter(({ applied, rung }) => applied !== 1 || rung !== 1).length).toBe(0);
  });
  const total = (field: string) => [...Account.list()].reduce((sum, account) => sum + account[field], 0);
  expect([total("balance"), total("paid")]).toEqual([8000, Transfer.list().size]);
  expect(cluster.sql(url, "select sum(balance) from rulewright.account")).toBe("8000");
});
