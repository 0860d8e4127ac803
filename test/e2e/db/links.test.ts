import { expect, test } from "vitest";
import { program } from "../../runtime/disk/support.js";
import { rowsIn, workbench } from "./support.js";

const DDL = `
table post (title string, tags references tag[])
table tag (name string, posts references post[])
table comment (text string, post references post required on delete cascade)
table vote (comment references comment required)
singleton table site (motto string default 'hello')`;

/** The site's row has the id 1, the post 2 and the tag 3. */
async function blog(files = {}) {
  const bench = workbench(files);
  const path = bench.project.path("data");
  const { Post, Tag, Comment, open } = program(DDL);
  const db = await open(path);
  db.transaction(() => {
    const post = Post.insert({ title: "p" });
    post.tags.connect(Tag.insert({ name: "a" }));
    Comment.insert({ text: "c", post });
  });
  await db.close();
  return { ...bench, rows: () => rowsIn(path, DDL) };
}

test("an export has the pairs, and an import checks them", async () => {
  const { db, pipe, rows } = await blog();
  const [before, { output: dump }] = [await rows(), await db("export")];
  expect((await pipe(dump, "import", "-", "--force")).status).toBe(0);
  expect(await rows()).toEqual(before);
  const pair = dump.split("\n").find((line) => line.startsWith('{"table":"post$tags"'))!;
  const twice = dump.replace(pair, () => `${pair}\n${pair.replace(/"rowId":\d+/, '"rowId":99')}`);
  expect((await pipe(twice, "import", "-", "--force")).output).toContain(
    "post.tags joins post row 2 and tag row 3 twice",
  );
  const orphan = dump.replace(/("text":"c"}),"links":.*/, "$1}");
  expect((await pipe(orphan, "import", "-", "--force")).output).toContain("comment.post is required");
});

test("CSV carries required links, pairs and the row of a singleton", async () => {
  const files = {
    "a.csv": "text,post\nd,2\n",
    "b.csv": "text\ne\n",
    "c.csv": "post,tag\n2,3\n",
    "d.csv": "motto\nhi\n",
  };
  const { db, rows } = await blog(files);
  const load = async (file: string, table: string) => (await db("import", file, "--table", table)).output;
  await load("a.csv", "comment");
  await load("d.csv", "site");
  expect(await load("b.csv", "comment")).toContain("comment.post is required");
  expect(await load("c.csv", "post$tags")).toContain("twice");
  expect((await db("export", "--table", "comment")).output).toMatch(
    /rowId,text,post\r?\n5,c,2\r?\n6,d,2\r?\n$/,
  );
  expect((await rows())[4]).toEqual([{ rowId: 1, motto: "hi" }]);
});

test("truncating cascades, and leaves no required link empty", async () => {
  const { db, pipe, rows } = await blog({ "v.csv": "comment\n5\n" });
  await db("import", "v.csv", "--table", "vote");
  expect((await db("truncate", "post", "--force")).output).toContain("vote.comment is required");
  expect((await db("truncate", "post", "vote", "site")).output).toContain("would remove 4 rows");
  await db("truncate", "post", "vote", "site", "--force");
  expect(await rows()).toMatchObject([[], [{ name: "a", posts: [] }], [], [], [{ motto: "hello" }]]);
  expect((await pipe("\\lt\n", "shell")).output).not.toContain("$");
});

test("DDL on a store keeps a many-to-many, or drops it with one of its tables", async () => {
  const { db, pipe } = await blog({ "add.ddl": "table other (n int32)", "drop.ddl": "drop table tag" });
  expect((await db("load", "add.ddl")).status).toBe(0);
  expect((await pipe("\\d post\n", "shell")).output).toMatch(/post.tags .* tag.posts .* N:M in post\$tags/);
  expect((await db("load", "drop.ddl")).output).toContain(
    "table tag (1 row), relationship post.tags (1 link).",
  );
  expect((await db("load", "drop.ddl", "--force")).status).toBe(0);
  expect((await db("export")).output).not.toContain("$");
});
