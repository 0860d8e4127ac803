import { expect, test } from "vitest";
import { type Stores, version } from "./support.js";

const refusal = (message: RegExp) => ({ code: "migration_needed", message: expect.stringMatching(message) });

export function testMigrations({ create }: Stores) {
  const storeOf = async (ddl: string, work: (app: any) => unknown) => {
    const path = create();
    await version(ddl).run(path, work);
    return path;
  };
  const rowsOf = async (path: string, ddl: string, migrate = {}) =>
    (await version(ddl, "", { migrate }).run(path)).rows;
  const points = (type: string) => `table member (points ${type})`;
  const drop = { drop: ["member.points"] };

  test("a drop entry is used once, and the refusal says how to use it again", async () => {
    const path = await storeOf(points("string"), ({ Member }) => Member.insert({ points: "many" }));
    await version(points("int32"), "", { migrate: drop }).run(
      path,
      ({ Member }) => (Member.list().first().points = 42),
    );
    expect(await rowsOf(path, points("int64"), drop)).toEqual([{ points: 42n }]);
    await expect(rowsOf(path, points("int32"), drop)).rejects.toMatchObject(
      refusal(/used once.*To keep the values, take it out.*drop: \["member.points#2"\]/),
    );
    await expect(rowsOf(path, points("bool"), drop)).rejects.toMatchObject(refusal(/member.points#2/));
    expect(await rowsOf(path, points("int32"))).toEqual([{ points: 42 }]);
    const again = { drop: ["member.points#2"] };
    expect(await rowsOf(path, points("bool"), again)).toEqual([{ points: false }]);
    await expect(rowsOf(path, points("string"), again)).rejects.toMatchObject(refusal(/member.points#3/));
  });

  test("the entries that a store was created with are used up, and one written ahead of its change is not", async () => {
    const created = create();
    await version(points("int32"), "", { migrate: drop }).run(created, ({ Member }) =>
      Member.insert({ points: 1 }),
    );
    await expect(rowsOf(created, points("string"), drop)).rejects.toMatchObject(refusal(/used once/));

    const early = await storeOf(points("int32"), ({ Member }) => Member.insert({ points: 1 }));
    expect(await rowsOf(early, points("int32"), drop)).toEqual([{ points: 1 }]);
    expect(await rowsOf(early, points("string"), drop)).toEqual([{ points: "" }]);
  });

  test.each([
    ["int32", "int64", 2n ** 40n],
    ["float", "double", 0.1],
    ["int32", "int32 optional", null],
  ])("a rollback to %s from %s is refused if a value would change", async (narrow, wide, value) => {
    const path = await storeOf(points(narrow), () => {});
    await version(points(wide)).run(path, ({ Member }) => Member.insert({ points: value }));
    await expect(rowsOf(path, points(narrow))).rejects.toMatchObject(
      refusal(/Row 1 has points = .*cannot hold/),
    );
    expect(await rowsOf(path, points(wide))).toEqual([{ points: value }]);
  });

  const chain = { rename: { "cat.nick": "cat.name", "cat.name": "cat.title" } };
  test.each([
    ["fields", "table cat (title string)", chain.rename],
    [
      "fields, written backwards",
      "table cat (title string)",
      { "cat.name": "cat.title", "cat.nick": "cat.name" },
    ],
    [
      "tables and fields",
      "table animal (title string)",
      { cat: "pet", "pet.nick": "pet.name", pet: "animal", "animal.name": "animal.title" },
    ],
  ])("a store that missed some versions follows a chain of renamed %s", async (_, ddl, rename) => {
    const path = await storeOf("table cat (nick string)", ({ Cat }) => Cat.insert({ nick: "Tom" }));
    expect(await rowsOf(path, ddl, { rename })).toEqual([{ title: "Tom" }]);
  });

  test("a field can take the name of one that is renamed too, through a rollback and forward again", async () => {
    const [before, after] = ["table cat (nick string, name string)", "table cat (name string, title string)"];
    const path = await storeOf(before, ({ Cat }) => Cat.insert({ nick: "a", name: "b" }));
    for (let round = 0; round < 2; round++) {
      expect(await rowsOf(path, after, chain)).toEqual([{ name: "a", title: "b" }]);
      expect(await rowsOf(path, `${after} table dog ()`, chain)).toEqual([{ name: "a", title: "b" }]);
      expect(
        await rowsOf(path, after, { ...chain, ...(round === 0 ? { drop: ["dog"] } : { drop: ["dog#2"] }) }),
      ).toHaveLength(1);
      expect(await rowsOf(path, before)).toEqual([{ nick: "a", name: "b" }]);
    }
  });

  test("links follow the same rules as fields", async () => {
    const ddl = (a: string, b: string) => `table p (n int32) table c (${a} references p, ${b} references p)`;
    const path = await storeOf(ddl("nick", "name"), ({ P, C }) =>
      C.insert({ nick: P.insert({ n: 1 }), name: P.insert({ n: 2 }) }),
    );
    const renamed = version(ddl("name", "title"), "", {
      migrate: { rename: { "c.nick": "c.name", "c.name": "c.title" } },
    });
    let seen: number[] = [];
    await renamed.run(path, ({ C }) => (seen = [C.list().first().name.n, C.list().first().title.n]));
    expect(seen).toEqual([1, 2]);
    await expect(
      rowsOf(path, ddl("name", "title"), { rename: { "c.name#2": "c.title", "c.title": "c.name" } }),
    ).rejects.toMatchObject(refusal(/swaps/));
  });

  test("a swap is refused, and works in the two steps that the refusal names", async () => {
    const ddl = "table p (x int32, y int32) table q ()";
    const path = await storeOf(ddl, ({ P }) => P.insert({ x: 1, y: 2 }));
    const swap = { rename: { "p.x": "p.y", "p.y": "p.x" } };
    for (const schema of [ddl, `${ddl} table more ()`]) {
      await expect(rowsOf(path, schema, swap)).rejects.toMatchObject(
        refusal(/swaps p.x and p.y.*"p.x": "p.x_old"/),
      );
    }
    await expect(rowsOf(path, ddl, { rename: { p: "q", q: "p" } })).rejects.toMatchObject(
      refusal(/swaps p and q/),
    );
    await rowsOf(path, ddl.replace("x int", "x_old int"), { rename: { "p.x": "p.x_old" } });
    const rename = { "p.x": "p.x_old", "p.y": "p.x", "p.x_old": "p.y" };
    for (let run = 0; run < 2; run++) expect(await rowsOf(path, ddl, { rename })).toEqual([{ x: 2, y: 1 }]);
  });

  test("a used rename does not take over a field that has its old name", async () => {
    const path = await storeOf("table t (a int32)", ({ T }) => T.insert({ a: 1 }));
    const rename = { "t.a": "t.b" };
    await rowsOf(path, "table t (b int32)", { rename });
    await version("table t (a int32, b int32)", "", { migrate: { rename } }).run(
      path,
      ({ T }) => (T.list().first().a = 2),
    );
    expect(await rowsOf(path, "table t (b int32)", { rename, drop: ["t.a"] })).toEqual([{ b: 1 }]);
    expect(await rowsOf(path, "table t (a int32)", { rename, drop: ["t.b"] })).toEqual([{ a: 0 }]);
  });
}
