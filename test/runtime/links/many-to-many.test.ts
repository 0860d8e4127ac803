import { expect, test } from "vitest";
import { graphOf } from "../../../runtime/graph/model.js";
import { programOf } from "../../../runtime/graph/program.js";
import { refusal, start } from "../../support/database.js";
import { scratch } from "../disk/support.js";
import { version } from "../history/support.js";

const DDL = `
table post (title string, tags references tag[], weight int32 derived, heaviest int32 derived)
table tag (name string, weight int32, posts references post[], uses int32 derived)`;
const RULES = `ruleset r {
  derive post.weight = sum(tag.weight);
  derive post.heaviest = max(post->tag->P:post.weight) ?? 0;
  derive tag.uses = tag.posts.size;
  check(post, count(tag) < 4);
  on_update(post.tags) { log(post.title, collect(tag.name).join(""), sum(tag.weight)); }
  on_update(tag.posts) { log(tag.name, count(post)); }
  on_delete(tag) { log("gone", tag.posts.size); }
}`;

async function blog(options = {}) {
  const app = await start(DDL, RULES, options);
  const { db, Post, Tag, lines } = app;
  const [p, q, a, b, c] = db.transaction(() => [
    ...["p", "q"].map((title) => Post.insert({ title })),
    ...["a", "b", "c"].map((name, i) => Tag.insert({ name, weight: 10 ** i })),
  ]);
  const firings = (work: () => unknown) => (db.transaction(work), lines.splice(0).sort());
  return { ...app, p, q, a, b, c, firings };
}

test("either end connects, and both show it, fire and feed their formulas", async () => {
  const { p, q, a, b, c, firings, errors } = await blog();
  expect(firings(() => [p.tags.connect(b), a.posts.connect(p.rowId), p.connect(b), q.connect(a)])).toEqual([
    "a 2",
    "b 1",
    "p ba 11",
    "q a 1",
  ]);
  expect([p.weight, q.weight, q.heaviest, a.uses]).toEqual([11, 1, 11, 2]);
  expect([p.tags.has(a), a.posts.has(q.rowId), p.tags.has(c)]).toEqual([true, true, false]);
  expect(firings(() => (b.weight = 20))).toEqual([]);
  expect([p.weight, q.heaviest]).toEqual([21, 21]);
  expect(firings(() => [p.tags.disconnect(b), b.posts.connect(p), p.tags.disconnect(c)])).toEqual([]);
  expect(firings(() => a.remove())).toEqual(["gone 0", "p b 20", "q  0"]);
  expect(firings(() => p.tags.clear())).toEqual(["b 0", "p  0"]);
  expect([p.weight, b.uses, errors]).toEqual([0, 0, []]);
});

test("a check reads it, and a refused commit leaves the pairs as they were", async () => {
  const { db, p, a, b, c, Tag } = await blog();
  db.transaction(() => [c, a, b].forEach((tag) => p.tags.connect(tag)));
  refusal("check_failed", () =>
    db.transaction(() => [p.tags.clear(), [a, b, c, Tag.insert()].forEach((tag) => tag.posts.connect(p))]),
  );
  expect([[...p.tags], p.weight]).toEqual([[c, a, b], 111]);
});

test("its ends are containers like any other", async () => {
  const { db, p, q, a, b, c, Post, Tag } = await blog({ trace: true });
  db.transaction(() => [c, a, b].forEach((tag) => p.tags.connect(tag)));
  const { rows, next } = p.tags.page({ size: 2 });
  expect([rows, p.tags.page({ size: 2, after: next }).rows, p.tags.last()]).toEqual([[c, a], [b], b]);
  expect(p.tags.where(Tag.expr.weight.gt(1)).orderBy(Tag.expr.name).toArray()).toEqual([b, c]);
  const { tags } = Post.expr;
  const filters = [tags.contains(a), tags.contains(Tag.expr.name.eq("b")), tags.count().eq(3), tags.empty()];
  expect(filters.map((filter) => Post.list().where(filter).toArray())).toEqual([[p], [p], [p], [q]]);
  expect(a.toJSON({ include: { posts: { tags: true } } }).posts[0].tags.map(({ name }) => name)).toEqual([
    "c",
    "a",
    "b",
  ]);
  expect(refusal("invalid_value", () => Tag.input.parse({ posts: 1 }))).toContain("holds many rows");
  expect(db.catalog.tables.map(({ name }) => name)).toEqual(["post", "tag"]);
  expect(db.catalog.relationships).toMatchObject([
    { parent: { link: "tags" }, child: { link: "posts" }, manyToMany: true },
  ]);
  expect(JSON.stringify(db.trace())).not.toContain("$");
});

test("the trace and the graph show it as one relationship", async () => {
  const { db, schema, rulesets, p, a } = await blog({ trace: true });
  db.transaction(() => a.posts.connect(p));
  expect(db.why(p, "weight").map(({ field }) => field)).toEqual(["weight", "tags"]);
  const rules = rulesets.r.rules.map((rule) => ({
    ...rule,
    ruleset: "r",
    schemas: [schema],
    table: rule.table.definition.name,
  }));
  const { nodes, edges } = graphOf(programOf([schema], rules));
  expect(edges.filter(({ kind }) => kind === "links")).toMatchObject([{ label: "N:M tags[] / posts[]" }]);
  expect(nodes.map(({ id }) => id)).toEqual(
    expect.arrayContaining(edges.flatMap(({ from, to }) => [from, to])),
  );
});

test("a table can be in a many-to-many with itself", async () => {
  const { db, Person } = await start(
    "table person (follows references person[], fans references person[], reach int32 derived)",
    "ruleset r { derive P:person.reach = count(P.fans->person.fans->person); }",
  );
  const [x, y, z] = db.transaction(() => [1, 2, 3].map(() => Person.insert()));
  db.transaction(() => [x.follows.connect(y), y.connect(z), z.fans.connect(z)]);
  expect([[...y.fans], [...z.fans], z.reach]).toEqual([[x], [y, z], 3]);
  db.transaction(() => z.remove());
  expect(y.follows.size).toBe(0);
});

test("pairs are stored, follow renames and reordering, and are given up only on request", async () => {
  const path = scratch();
  const seen = async (ddl: string, migrate: object, read: (app: any) => any) => {
    let names;
    await version(ddl).run(path, (app) => (names = [...read(app)].map(({ n }) => n)), { migrate });
    return names;
  };
  const first = "table a (n int32, bs references b[]) table b (n int32, as references a[])";
  await version(first).run(path, ({ A, B }) => {
    const [a, b, c] = [A.insert({ n: 1 }), B.insert({ n: 2 }), B.insert({ n: 3 })];
    for (const each of [c, b]) a.bs.connect(each);
  });
  expect(await seen(first, {}, ({ A }) => A.list().first().bs)).toEqual([3, 2]);
  const second = "table c (n int32, as references a[]) table a (n int32, cs references c[])";
  expect(await seen(second, { rename: { b: "c", "a.bs": "a.cs" } }, ({ A }) => A.list().first().cs)).toEqual([
    3, 2,
  ]);
  expect(await seen(first, {}, ({ B }) => B.list().first().as)).toEqual([1]);
  const third = "table a (n int32, bs references b[]) table b (n int32, a references a)";
  await expect(version(third).open(path)).rejects.toThrow('drop: ["a.bs"]');
  expect(await seen(third, { drop: ["a.bs"] }, ({ A }) => A.list().first().bs)).toEqual([]);
});
