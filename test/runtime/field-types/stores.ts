import { expect, test } from "vitest";
import { TestClock } from "../../../runtime/index.js";
import { type Stores, version } from "../history/support.js";

export const TYPED = `table t (status enum(draft, 'sent back', '=1'), at timestamp optional, total decimal(3), notes json,
  times timestamp[], pages json[], tags enum(a, b)[] optional)`;
export const TYPED_ROWS = [
  { status: "draft", at: null, total: 0, notes: null, times: [], pages: [], tags: null },
  {
    status: "sent back",
    at: -62_135_596_800_000,
    total: -999_999_999_999.999,
    notes: JSON.parse('{"zz":["NaN",1e21,{}],"__proto__":{"a":"\\\\u0000"},"\\u0000\\u0000":"\\ud800"}'),
    times: [0, 253_402_300_799_999],
    pages: [null, [1], "x"],
    tags: ["b", "a"],
  },
  { status: "=1", at: 1_769_851_800_001, total: 1.234, notes: "-0", times: [], pages: [], tags: [] },
];

const refusal = (message: RegExp) => ({ code: "migration_needed", message: expect.stringMatching(message) });

export function testFieldTypes({ create, withFirings }: Stores) {
  const storeOf = async (columns: string, ...rows: object[]) => {
    const path = create();
    await version(`table t (${columns})`).run(path, ({ T }) => rows.map((row) => T.insert(row)));
    return async (next: string, migrate = {}, more = {}) =>
      (await version(`table t (${next})`, "", { migrate, ...more }).run(path)).rows;
  };

  test("every type comes back as it was written, down to the order of keys", async () => {
    const path = create();
    await version(TYPED).run(path, ({ T }) => TYPED_ROWS.map((row) => T.insert(row)));
    const { rows } = await version(TYPED).run(path);
    expect(JSON.stringify(rows)).toBe(JSON.stringify(TYPED_ROWS));
    expect(Object.isFrozen(rows[1].notes.zz)).toBe(true);
  });

  test("a stored firing keeps the values of its removed row, converted as the table's are", async () => {
    const rules =
      "ruleset r { on_delete(t) { log(JSON.stringify([notes, at, total]), Object.isFrozen(notes)); } }";
    const path = await withFirings(
      version(TYPED, rules),
      ({ T }) => T.list().first().remove(),
      ({ T }) => T.insert(TYPED_ROWS[1]),
    );
    const migrate = { convert: { "t.total": (old, row) => `${old} ${row.status}` } };
    const { lines } = await version(TYPED.replace("decimal(3)", "string"), rules, { migrate }).run(path);
    const { notes, at } = TYPED_ROWS[1];
    expect(lines).toEqual([`${JSON.stringify([notes, at, "-999999999999.999 sent back"])} true`]);
  });

  test("old rows get a new field's default", async () => {
    const reopen = await storeOf("n int8", {}, {});
    const added =
      "n int8, code string unique default uuid(), at timestamp default now(), e enum(a, b) default b";
    const rows = await reopen(added, {}, { clock: new TestClock(7) });
    expect(rows).toMatchObject([0, 1].map(() => ({ code: expect.stringMatching(/^.{36}$/), at: 7, e: "b" })));
    expect(await reopen(added.replace("default b", "required"))).toEqual(rows);
  });

  test("an enum needs an entry only to lose a value that rows hold", async () => {
    const reopen = await storeOf("e enum(a, b, c)", { e: "b" });
    expect(await reopen("e enum(d, c, b)")).toEqual([{ e: "b" }]);
    await expect(reopen("e enum(d, c)")).rejects.toMatchObject(
      refusal(/Row 1 has e = "b".*convert: \{ "t.e"/),
    );
    expect(await reopen("e enum(d, c)", { convert: { "t.e": (old) => (old === "b" ? "c" : old) } })).toEqual([
      { e: "c" },
    ]);
    expect(await reopen("e enum(z)", { drop: ["t.e"] })).toEqual([{ e: "z" }]);
    expect(await reopen("e string")).toEqual([{ e: "z" }]);
  });

  test("a decimal gains places if its values have room, and loses none unasked", async () => {
    const reopen = await storeOf("d int32", { d: 2e9 });
    expect(await reopen("d decimal(2)")).toEqual([{ d: 2e9 }]);
    expect(await reopen("d decimal(5)")).toEqual([{ d: 2e9 }]);
    await expect(reopen("d decimal(6)")).rejects.toMatchObject(refusal(/Row 1 has d = 2000000000/));
    await expect(reopen("d decimal(1)")).rejects.toMatchObject(refusal(/could lose data/));
  });

  test("convert changes a type once, and a failure changes nothing", async () => {
    const reopen = await storeOf("cents int64 optional, unit string", { cents: 150, unit: "x" }, {});
    const next = "price decimal(2), label string required, unit string";
    const migrate = (price) => ({
      rename: { "t.cents": "t.price" },
      convert: { "t.price": price, "t.label": (_, row) => `${row.rowId}${row.unit}${row.cents}` },
    });
    await expect(
      reopen(
        next,
        migrate((old) => old),
      ),
    ).rejects.toMatchObject(refusal(/row 1, which has 150n.*gave 150n.*takes a number/));
    await expect(
      reopen(
        next,
        migrate((old) => old.toString().length),
      ),
    ).rejects.toMatchObject(refusal(/row 2.*threw TypeError/));
    const good = migrate((old) => Number(old ?? 0) / 100);
    const rows = [
      { price: 1.5, label: "1x150", unit: "x" },
      { price: 0, label: "2null", unit: "" },
    ];
    expect(await reopen(next, good)).toEqual(rows);
    expect(await reopen(next.replace("(2)", "(3)"), good)).toEqual(rows);
    await expect(reopen(next.replace("(2)", "(1)"), good)).rejects.toMatchObject(
      refusal(/used once.*"t.price#2"/),
    );
  });

  test("convert serves again after a rollback, and catches a store up over several versions", async () => {
    const reopen = await storeOf("n int8 optional", {});
    const convert = { "t.n": (old) => old ?? 3 };
    expect(await reopen("n int8", { convert })).toEqual([{ n: 3 }]);
    await reopen("n int8 optional");
    expect(await reopen("n int8", { convert })).toEqual([{ n: 3 }]);
    const both = { convert: { ...convert, "t.n#2": (old) => `#${old}` } };
    expect(await reopen("n string", both)).toEqual([{ n: "#3" }]);
    expect(await (await storeOf("n int8 optional", {}))("n string", both)).toEqual([{ n: "#3" }]);
  });
}
