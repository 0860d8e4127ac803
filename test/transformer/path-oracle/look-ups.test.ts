// Random rules use small integers. These scans have keys and values that an index could get wrong.
import { expect, test } from "vitest";
import { open } from "../../../runtime/index.js";
import { load } from "../../support/load.js";
import { sampleOf } from "../../support/runs.js";

const KEYS = {
  "int32 optional": [1, null, 0, 1, 2, null],
  int64: [1n, 2n ** 53n + 1n, 0n, 1n, 2n ** 53n],
  float: [0.5, 0.1, NaN, -0, 1, 0.5],
  double: [0.1, NaN, -0, 0, 1, Infinity],
  string: ["1", "", "é", "e\u0301", "1"],
  bool: [true, false, true],
  "enum(z, '1', a) optional": ["1", "z", null, "a", "1"],
  "decimal(2) optional": [0.3, 0.1 + 0.2, null, 1, 1.5],
};
const STRANGERS = [undefined, null, 1, 1n, "1", 1.5, 2 ** 32 + 1, 2 ** 53, NaN, true, [1], {}];
const INDEXES = [
  "index i on t(key)",
  "hash index i on t(key)",
  "index i on t(key, n)",
  "index i on t(key) where n > 1",
];

const HEADS = [
  "/T:t.key === x",
  "x === /T:t.key",
  "/T:t.key == x",
  "/T:t.key >= x",
  "/T:t.key === x && T.n > 1",
  "/T:t.key === x || T.n === 2",
  "/T:t.key === noted(x)",
  "noted(true) && /T:t.key === x",
  "/T:t.key === box.x",
  "/T:t.key === nothing.x",
  "/T:t.key === T.key",
];
const BODIES = [
  "",
  "T.key = other;",
  "x = box.x = other;",
  "change();",
  "if (/U:t.n === T.n + 1) U.key = T.key;",
  "if (/U:t.n < T.n) U.key = T.key;",
  "if (spare-- > 0) t.insert({ key: T.key, n: 9 });",
  "T.remove();",
];
const ENDINGS = ['nomatch log("none");', 'else log("else", T.n);'];

const statements = HEADS.flatMap((head) =>
  BODIES.flatMap((body) => ENDINGS.map((ending) => `if (${head}) { log(T.n); ${body} } ${ending}`)),
);
const RULES = `import "./app.ddl";
declare const log: any, given: any;
ruleset scans {
  on_insert(go) {
    let { x, other } = given(), spare = 2;
    const box = { x }, nothing: any = undefined;
    const noted = (value: unknown) => (log("called"), value);
    const change = () => (x = box.x = other);
    try {
      switch (go.statement) {
        ${statements.map((statement, i) => `case ${i}: { ${statement} } break;`).join("\n")}
      }
    } catch (error) {
      log(String(error));
    }
  }
}`;

/** What each statement logs, for each value looked for. */
async function logs(type: string, keys: unknown[], index: string): Promise<string[]> {
  const lines: string[] = [];
  let x: unknown;
  const modules = load(
    { "app.ddl": `table go (statement int32) table t (key ${type}, n int32) ${index}`, "app.ruleset": RULES },
    {
      log: (...values: unknown[]) => lines.push(`${lines.pop()} ${values}`),
      given: () => ({ x, other: keys[1] }),
    },
  );
  const { default: schema, Go, T } = modules["app.ddl"];
  const db = await open({ schema, rulesets: [modules["app.ruleset"].scans] });
  for (const rows of [keys, []]) {
    for (x of rows.length > 0 ? [...keys, ...STRANGERS] : [keys[0]]) {
      statements.forEach((text, statement) => {
        lines.push(`${text} for ${typeof x} ${x}:`);
        db.transaction(() => {
          for (const row of T.list()) row.remove();
          rows.forEach((key, n) => T.insert({ key, n }));
          Go.insert({ statement });
        });
      });
    }
  }
  expect(db.stats().failed).toBe(0);
  await db.close();
  return lines;
}

test.each([
  ["no row is left", "/T:t.key === go.key", [0, 1], ["1"]],
  ["a guard fails first", "/T:t.n < 2 && T.key === go.key", [0, 1, 2], ["1"]],
  ["a row is left", "/T:t.key === go.key", [0, 1, 2], ["1", "invalid_object_id"]],
])("the body removes the row that holds the key, and %s", async (_, head, keys, expected) => {
  const rules = `import "./app.ddl";
    declare const log: any;
    ruleset scans {
      on_insert(go) {
        try { if (${head}) { log(T.n); go.remove(); } } catch (error: any) { log(error.code); }
      }
    }`;
  for (const index of ["", ...INDEXES]) {
    const lines: string[] = [];
    const modules = load(
      { "app.ddl": `table go (key int32) table t (key int32, n int32) ${index}`, "app.ruleset": rules },
      { log: (value: unknown) => lines.push(String(value)) },
    );
    const { default: schema, Go, T } = modules["app.ddl"];
    const db = await open({ schema, rulesets: [modules["app.ruleset"].scans] });
    db.transaction(() => {
      for (const key of keys) T.insert({ key, n: key });
      Go.insert({ key: 1 });
    });
    await db.close();
    expect(lines, index).toEqual(expected);
  }
});

test.each(sampleOf(Object.entries(KEYS)))("an index on a key of %s changes nothing", async (type, keys) => {
  const expected = await logs(type, keys, "");
  expect(expected[0]).toMatch(/: 0\b/);
  for (const index of INDEXES) {
    const differences = (await logs(type, keys, index)).flatMap((line, i) =>
      line === expected[i] ? [] : [`${line}, not ${expected[i].split(":").at(-1)}`],
    );
    expect(differences.slice(0, 10), index).toEqual([]);
  }
});
