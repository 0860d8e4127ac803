import { expect, test } from "vitest";
import { elements } from "../../../runtime/generated.js";
import { refusal, start } from "../../support/database.js";
import { typeErrors } from "../../support/type-errors.js";
import { dice } from "../../support/dice.js";

const DDL = "table t (go int32, xs int32[], maybe int32[] optional)";
const WATCH = "on_update(t.xs) { log(rule_context.old.xs, '>', xs); }";

test("a rule writes each of 100,000 elements, reading the array on every pass", async () => {
  const { db, T, errors } = await start(
    DDL,
    `ruleset r { on_update(t.go) {
      for (let i = 0; i < 50_000; i++) xs[xs.length] = (xs.at(-1) ?? 0) + 1;
      for (let i = 50_000; i < 100_000; i++) t.xs[i] = xs[i - 1] + 1;
      for (let i = 0; i < xs.length; i++) xs[i] *= 2;
    } }`,
  );
  const row = db.transaction(() => T.insert());
  db.transaction(() => row.go++);
  expect(errors).toEqual([]);
  expect(row.xs.join()).toBe(Array.from({ length: 100_000 }, (_, i) => 2 * i + 2).join());
  expect(Object.isFrozen(row.xs)).toBe(true);
});

test.each([
  [
    "xs[0] = 7; xs[1] = 8; const seen = xs; xs[2] = 9; log(seen, Object.isFrozen(seen));",
    "7,8,3 true|1,2,3 > 7,8,9",
  ],
  ["for (const x of xs) xs[xs.length] = x;", "1,2,3 > 1,2,3,1,2,3"],
  ["[xs[0], xs[2]] = [xs[2], xs[0]]\nxs[0].toFixed()\nxs.length > 0 && log(xs[0])", "3|1,2,3 > 3,2,1"],
  ["xs[0] = 7; xs[1] = 8; xs[0] = 1; xs[1] = 2;", ""],
  ["xs[0] = 7; xs = [5]; xs[1] = 6; xs[0]++;", "1,2,3 > 6,6"],
  ["maybe[0] = 1; maybe[1] = 2; log(maybe, maybe?.length);", "1,2 2"],
])("%s", async (body, logs) => {
  const { db, T, lines, errors } = await start(DDL, `ruleset r { on_update(t.go) {\n${body}\n} ${WATCH} }`);
  const row = db.transaction(() => T.insert({ xs: [1, 2, 3] }));
  db.transaction(() => row.go++);
  expect([lines.join("|"), errors]).toEqual([logs, []]);
});

test("reads beside the writes are narrowed as any other", () => {
  const body = "if (maybe?.length) maybe[1] = maybe.length; if (xs[0] !== undefined) xs[1] = xs[0] + 1;";
  const files = {
    "app.ddl": DDL,
    "app.ruleset": `import "./app.ddl";\nruleset r { on_update(t.go) { ${body} } }`,
  };
  expect(typeErrors(files, { noUncheckedIndexedAccess: true })).toEqual([]);
});

test("an element is refused as a whole array would be", async () => {
  const { db, T } = await start(DDL);
  const row = db.transaction(() => T.insert({ xs: [1] }));
  refusal("invalid_value", () => db.transaction(() => (elements(row, "xs")[0] = 0.5)));
  refusal("invalid_value", () => db.transaction(() => (elements(row, "xs")[2] = 1)));
  refusal("no_open_transaction", () => (elements(row, "xs")[0] = 2));
  expect(row.xs).toEqual([1]);
});

test.each([1, 2, 3])(
  "random writes, reads and nested rollbacks agree with plain arrays: seed %i",
  async (seed) => {
    const { db, T, lines } = await start(DDL, `ruleset r { ${WATCH} }`);
    const roll = dice(seed);
    const row = db.transaction(() => T.insert());
    const reads: [readonly number[], number[]][] = [];
    let model: number[] = [];
    const work = (depth: number) => {
      for (let n = roll(8); n > 0; n--) {
        const [choice, at, value] = [roll(10), roll(model.length + 1), roll(3)];
        if (choice < 6) elements(row, "xs")[at] = model[at] = value;
        else if (choice === 6) row.xs = model = model.slice(0, at);
        else if (choice === 7) reads.push([row.xs, [...model]]);
        else if (depth < 3) attempt(depth + 1);
      }
    };
    const attempt = (depth: number) => {
      const before = [...model];
      try {
        db.transaction(() => {
          work(depth);
          if (roll(3) === 0) throw new RangeError();
        });
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        model = before;
      }
    };
    for (let round = 0; round < 300; round++) {
      const before = model.join();
      attempt(0);
      expect(lines.splice(0)).toEqual(before === model.join() ? [] : [`${before} > ${model}`]);
    }
    expect(reads.length).toBeGreaterThan(50);
    for (const [seen, expected] of reads) expect(seen).toEqual(expected);
  },
);

test("formulas follow each element that is written or rolled back", async () => {
  const { db, T, Whole } = await start(
    "table whole (total int32 derived, ts references t[])\ntable t (xs int32[], most int32 optional derived, whole references whole)",
    "ruleset r { derive t.most = max(xs); derive whole.total = sum(t.xs); }",
  );
  const whole = db.transaction(() => Whole.insert());
  const row = db.transaction(() => T.insert({ xs: [1, 2], whole }));
  const seen = () => [row.most, whole.total];
  db.transaction(() => {
    elements(row, "xs")[0] = 5;
    expect(seen()).toEqual([5, 7]);
    const undone = () => {
      elements(row, "xs")[2] = 9;
      expect(seen()).toEqual([9, 16]);
      throw new RangeError();
    };
    expect(() => db.transaction(undone)).toThrow(RangeError);
    expect(seen()).toEqual([5, 7]);
    elements(row, "xs")[1] = 6;
  });
  expect(seen()).toEqual([6, 11]);
});
