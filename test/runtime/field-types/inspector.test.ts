import { expect, test } from "vitest";
import { start } from "../../support/database.js";
import { client } from "../inspector/support.js";

test("the inspector shows and finds each type by its text", async () => {
  const ddl = "table t (status enum(draft, paid), at timestamp, total decimal(2), notes json)";
  const { db, T } = await start(ddl, "", { logger: { info() {} } });
  const ask = client((await db.inspect()).url);
  db.transaction(() => {
    T.insert({ status: "paid", at: "2026-01-31T09:30Z", total: 1.5, notes: { door: ["back"] } });
    T.insert();
  });
  for (const search of ["paid", "2026-01-31", "total=1.50", "back"]) {
    const { rows } = await ask("rows", { table: "t", search });
    expect(rows.map(({ values }) => values.map((value: any) => value.text))).toEqual([
      ["paid", "2026-01-31T09:30:00.000Z", "1.50", '{"door":["back"]}'],
    ]);
  }
});
