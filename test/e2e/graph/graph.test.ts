import { expect, test } from "vitest";
import { rulewright } from "../../support/command-line.js";
import { Project } from "../../support/project.js";

const FILES = {
  "app.ddl": "table a (x int32, y int32, bs references b[]) table b (z int32, a references a)",
  'a<&"b.ruleset': `import "./app.ddl";
ruleset r {
  ping: on_update(a.x) { if (y > 0) b.z++; }
  pong: on_update(b.z) { if (z < 9) a.x++; }
  watch: on_update(a.y) { b.insert(); }
  born: on_insert(b) { console.log(z); }
}`,
};

test("Mermaid shows who fires whom, with the cycle marked", async () => {
  const { status, output } = await rulewright(new Project(FILES), "graph");
  expect(status).toBe(0);
  expect(output.match(/r\d ==>.*/g)).toEqual([
    'r0 ==>|"fires (cycle): b.z"| r1',
    'r1 ==>|"fires (cycle): a.x"| r0',
    expect.stringMatching(/^r2 ==>\|"fires: .*"\| r3$/),
  ]);
  expect(output).toMatch(/t0 --o\|"1:N bs\[\] \/ a"\| t1/);
  expect(output).toMatch(/t0 -\.->\|"reads y, bs"\| r0/);
});

test("DOT and SVG keep a file's name as text, and --show chooses the edges", async () => {
  const project = new Project(FILES);
  const dot = (await rulewright(project, "graph", "--format", "dot", "--show", "fires")).output;
  expect(dot.match(/->/g)).toHaveLength(3);
  expect(dot).toContain('a<&amp;\\"b.ruleset:3');
  await rulewright(project, "graph", "--out", "g.svg");
  expect(project.read("g.svg")).toMatch(/^<svg[^]*a&#60;&#38;&#34;b\.ruleset:3/);
});

test("mistakes are reported instead of a graph", async () => {
  const project = new Project({
    ...FILES,
    "bad.ruleset": 'import "./app.ddl"; ruleset q { on_insert(c) {} }',
  });
  expect(await rulewright(project, "graph")).toEqual({
    status: 1,
    output: expect.stringMatching(/^bad.ruleset\(1,43\)/),
  });
});

test("what a formula, check or condition reads leads to it, and only a rule closes a cycle", async () => {
  const project = new Project({
    "app.ddl": `table part (own int32, weight int32 derived, parent references part using children, children references part[])
table load (n int32, total int32 derived, part references part)`,
    "app.ruleset": `import "./app.ddl";
ruleset r {
  derive part.weight = own + sum(children->part.weight);
  derive load.total = n * part.weight;
  check(part, count(load) < 9);
  big: when(load, total > 9) { n--; }
  before_commit on_update(load) { console.log(n); }
}`,
  });
  const { output } = await rulewright(project, "graph");
  expect(output.match(/r\d ==>.*/g)).toEqual([
    'r0 ==>|"recomputes: part.weight"| r0',
    'r0 ==>|"recomputes: part.weight"| r1',
    'r1 ==>|"tests (cycle): load.total"| r3',
    'r3 ==>|"recomputes (cycle): load.n"| r1',
    'r3 ==>|"fires: load.n"| r4',
  ]);
  for (const text of [
    't0 -->|"input own, children, weight"| r0',
    'r0 -->|"derives weight"| t0',
    't1 -->|"check part"| r2',
    "weight: int32 derived",
    "<br/>derive load.total<br/>",
    "before_commit on_update(load)",
  ])
    expect(output).toContain(text);
});
