// `input` and `toJSON`: rows from JSON, and back.
import { describe, expect, test } from "vitest";
import { open } from "../../../runtime/index.js";
import { refusal, start } from "../../support/database.js";
import { load } from "../../support/load.js";
import { typeErrors } from "../../support/type-errors.js";

const DDL = `
  table customer (email string required unique, notes json, purchases references purchase[])
  table purchase (
    status enum(draft, paid), placed_at timestamp default now(), total decimal(2), units int64, marks uint8[],
    weight float optional, size int32 derived, customer references customer, lines references line[]
  )
  table line (quantity int32, purchase references purchase, product references product)
  table product (name string)`;
const RULES = `ruleset r { derive purchase.size = count(line); }`;

const issuesOf = (schema: any, data: unknown) => schema["~standard"].validate(data).issues;
const pathsOf = (schema: any, data: unknown) =>
  issuesOf(schema, data)?.map(({ path }: any) => path.join("."));
const nested = (depth: number) => JSON.parse(`${"[".repeat(depth)}${"]".repeat(depth)}`);

describe("input", () => {
  test("takes what toJSON wrote, and a link as its row's id", async () => {
    const { db, Customer, Purchase } = await start(DDL, RULES);
    const values = { status: "paid", total: 1.005, units: 2n ** 62n, marks: [1, 2], weight: 0.1 };
    const [kim, first] = db.transaction(() => [Customer.insert({ email: "k" }), Purchase.insert(values)]);
    const sent = { ...JSON.parse(JSON.stringify(first.toJSON({ include: {} }))), customer: kim.rowId };
    const parsed = Purchase.input.parse(sent);
    expect(Object.keys(parsed)).toEqual([
      "status",
      "placed_at",
      "total",
      "units",
      "marks",
      "weight",
      "customer",
    ]);
    const copy = db.transaction(() => Purchase.insert(parsed));
    expect([copy.toJSON(), copy.customer]).toEqual([first.toJSON(), kim]);
    db.transaction(() => copy.update(Purchase.input.partial.parse({ customer: null, weight: null })));
    expect([copy.customer, copy.weight, copy.status]).toEqual([null, null, "paid"]);
  });

  test("reports every problem, each with the field, the value and what would fit", async () => {
    const { db, Purchase, Product } = await start(DDL, RULES);
    const { rowId } = db.transaction(() => Product.insert());
    const data = {
      status: "payed",
      placed_at: "1/2/2026",
      total: "3",
      marks: [1, 256, null],
      customer: rowId,
      lines: [],
      a: 1,
      b: 2,
    };
    const messages = issuesOf(Purchase.input, data).map(({ message }: any) => message);
    expect(pathsOf(Purchase.input, data)).toEqual([
      "status",
      "placed_at",
      "total",
      "marks.1",
      "marks.2",
      "customer",
      "lines",
      "a",
      "b",
    ]);
    expect([messages[0], messages[3], ...messages.slice(5)]).toEqual([
      'purchase.status cannot hold "payed": it takes one of "draft", "paid".',
      "purchase.marks[1] cannot hold 256: it takes a whole number from 0 to 255.",
      `purchase.customer cannot hold ${rowId}, since there is no such row: it takes the rowId of a row of customer, or null.`,
      "purchase.lines cannot be given [], since it holds many rows. Leave it out.",
      'purchase has no field or link "a". It takes status, placed_at, total, units, marks, weight, customer.',
      'purchase has no field or link "b".',
    ]);
    expect(refusal("invalid_value", () => Purchase.input.parse(data)).split("\n  ")).toEqual([
      "The input for purchase has 9 problems:",
      ...messages,
    ]);
    expect(() => Purchase.input.parse(data)).toThrow(
      expect.objectContaining({ issues: issuesOf(Purchase.input, data) }),
    );
  });

  test("only the partial one lets what is required be left out", async () => {
    const { Customer } = await start(DDL, RULES);
    expect(refusal("invalid_value", () => Customer.input.parse({}))).toBe(
      "customer.email is required, but missing: it takes a string.",
    );
    expect(pathsOf(Customer.input, { email: undefined })).toEqual(["email"]);
    expect(Customer.input.partial.parse({})).toEqual({});
    expect(pathsOf(Customer.input.partial, { email: null })).toEqual(["email"]);
    for (const data of [null, undefined, [], "{}", 1, new Date(), new Map()])
      expect(pathsOf(Customer.input.partial, data)).toEqual([""]);
  });

  test("a key such as __proto__ stays data", async () => {
    const { db, Customer } = await start(DDL, RULES);
    const notes = '{"__proto__":{"admin":true},"constructor":{"prototype":1}}';
    const kim = db.transaction(() =>
      Customer.insert(Customer.input.parse(JSON.parse(`{"email":"k","notes":${notes}}`))),
    );
    expect([JSON.stringify(kim.notes), kim.notes.admin, ({} as any).admin]).toEqual([
      notes,
      undefined,
      undefined,
    ]);
    expect(pathsOf(Customer.input, JSON.parse('{"__proto__":{"email":"k"},"toString":1}'))).toEqual([
      "__proto__",
      "toString",
      "email",
    ]);
  });

  test("it has limits, and stops reading where one is passed", async () => {
    const { Customer } = await start(DDL, RULES);
    const complaint = (notes: unknown) => issuesOf(Customer.input.partial, { notes })?.[0].message;
    const cycle: unknown[] = [];
    cycle.push(cycle, cycle);
    let doubling: unknown = 0;
    for (let i = 0; i < 60; i++) doubling = { a: doubling, b: doubling };
    for (const fits of [nested(100), Array(99_999).fill(0), "x".repeat(999_995)])
      expect(complaint(fits)).toBeUndefined();
    for (const deep of [nested(101), nested(200_000), cycle])
      expect(complaint(deep)).toBe(
        "customer.notes is nested too deeply: an input's value may have 100 levels.",
      );
    for (const many of [Array(100_000).fill(0), Array(2 ** 32 - 1), doubling])
      expect(complaint(many)).toContain("100000 values");
    for (const long of ["x".repeat(999_996), { ["x".repeat(1e6)]: 1 }])
      expect(complaint(long)).toContain("1000000 characters");
    expect(pathsOf(Customer.input, { ["x".repeat(1e6 + 1)]: 1 })).toEqual([""]);
  });

  test("with no database to look in, the write is what tests a link's id", async () => {
    const { default: schema, Line } = load({ "app.ddl": "table line (x references x) table x (a bool)" })[
      "app.ddl"
    ];
    const values = Line.input.parse({ x: 7 });
    for (const x of ["7", 0, 1.5, { rowId: 7 }]) expect(pathsOf(Line.input, { x })).toEqual(["x"]);
    const db = await open({ schema });
    refusal("invalid_object_id", () => db.transaction(() => Line.insert(values)));
    await db.close();
  });
});

describe("toJSON", () => {
  test("nests the linked rows that are asked for, each with its rowId", async () => {
    const { db, Purchase, Line, Product } = await start(DDL, RULES);
    const purchase = db.transaction(() => {
      const purchase = Purchase.insert({ placed_at: 0 });
      Line.insertMany([{ quantity: 2, purchase, product: Product.insert({ name: "lamp" }) }, { purchase }]);
      return purchase;
    });
    const fields = purchase.toJSON();
    expect(fields).toMatchObject({ placed_at: "1970-01-01T00:00:00.000Z", units: "0", size: 2 });
    expect(JSON.parse(JSON.stringify({ include: purchase }))).toStrictEqual({ include: fields });
    expect(
      purchase.toJSON({ include: { customer: true, lines: { product: true, purchase: false } } }),
    ).toStrictEqual({
      rowId: 1,
      ...fields,
      customer: null,
      lines: [
        { rowId: 3, quantity: 2, product: { rowId: 2, name: "lamp" } },
        { rowId: 4, quantity: 0, product: null },
      ],
    });
  });

  test("refuses a wrong include, even where there are no rows to follow it from", async () => {
    const { db, Purchase } = await start(DDL, RULES);
    const purchase = db.transaction(() => Purchase.insert());
    const refused = (include: unknown) => refusal("invalid_argument", () => purchase.toJSON({ include }));
    expect(refused({ lines: { quantity: true } })).toBe(
      'In toJSON, the include for line names "quantity", which is not a link. The table\'s links are: purchase, product.',
    );
    const cycle = { lines: {} as any };
    cycle.lines.purchase = cycle;
    for (const include of [cycle, ["lines"], true, null, { lines: 1 }]) refused(include);
  });
});

const AWKWARD = `
  table input (input string unique, upsert int32, insertMany bool, rowId string, toJSON string, include references iterable[])
  table iterable (partial string, parse references input)
  table partial (include bool)`;

test("tables, fields and links may have the names of all this", async () => {
  const rules = `ruleset r { on_insert(input) { input.upsert++; iterable.insert({ parse: input }); } }`;
  const { db, Input, errors } = await start(AWKWARD, rules);
  const row = db.transaction(() =>
    Input.upsert({ input: "a" }, Input.input.partial.parse({ rowId: "r", $rowId: 5 })),
  );
  expect([row.$toJSON({ include: { include: true } }), errors]).toEqual([
    {
      $rowId: 1,
      input: "a",
      upsert: 1,
      insertMany: false,
      rowId: "r",
      toJSON: "",
      include: [{ rowId: 2, partial: "" }],
    },
    [],
  ]);
});

test("the types follow the schema", () => {
  const mistakes = [
    `Customer.upsert({ notes: 1 })`,
    `Rate.upsert({ day: 1 })`,
    `Rate.upsert({ day: null }, { percent: 1 })`,
    `Line.upsert({ quantity: 1 })`,
    `Customer.insertMany([{}])`,
    `Customer.insert(Customer.input.partial.parse(0))`,
    `Purchase.input.parse(0).size`,
    `Purchase.insert({ customer: 3 })`,
    `Purchase.insert({ customer: Line.input.parse(0).product })`,
    `purchase.toJSON().rowId`,
    `purchase.toJSON({ include: { total: true } })`,
    `purchase.toJSON({ include: { customer: true, line: true } })`,
    `purchase.toJSON({ include: { lines: { product: true, prodcut: true } } })`,
    `purchase.toJSON({ include: { lines: true } }).lines[0].product`,
    `purchase.toJSON({ include: { lines: false } }).lines`,
  ];
  const main = `import { Customer, Line, Purchase, Rate } from "./app.ddl";
    import { Input } from "./awkward.ddl";
    declare const purchase: Purchase, input: Input, wanted: boolean;
    type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
    declare function typeOf<T>(value: T): { is<U>(...same: Same<T, U> extends true ? [] : [never]): void };

    export const parsed = Purchase.input.parse(0);
    Purchase.insert(parsed).update(Purchase.input.partial.parse(0));
    Customer.insertMany(new Set([Customer.input.parse(0)]));
    typeOf(Customer.input.parse(0).email).is<string>();
    typeOf(parsed.units).is<bigint | undefined>();
    typeOf(Customer.upsert({ email: "" })).is<Customer>();
    Rate.upsert({ day: new Date() }, { percent: 1 });
    Rate.upsert({ percent: 1 });
    export const sent: NonNullable<(typeof Purchase.input)["~standard"]["types"]>["input"] = { units: "1", placed_at: "", customer: 1 };

    export const json = purchase.toJSON({ include: { customer: wanted, lines: { product: true } } });
    typeOf(json.lines).is<{ rowId: number; quantity: number; product: { rowId: number; name: string } | null }[]>();
    typeOf(json.customer?.email).is<string | undefined>();
    typeOf(json.placed_at).is<string>();
    typeOf(null! as ReturnType<Line["toJSON"]>).is<{ quantity: number }>();
    typeOf(input.$toJSON({ include: { include: true } }).$rowId).is<number>();
    ${mistakes.map((line) => `\n// @ts-expect-error\n${line};`).join("")}`;
  const ddl = `${DDL} table rate (day timestamp optional unique, percent int32 required unique)`;
  expect(typeErrors({ "app.ddl": ddl, "awkward.ddl": AWKWARD, "main.ts": main })).toEqual([]);
});
