// The interpreter reads the language's rules as the compiler does, so a rule that is itself wrong passes both. These
// properties know none of the rules. Each sets two statements side by side that any reader takes to be the same.
import { expect, test } from "vitest";
import { translate } from "../../../transformer/translate.js";
import { start } from "../../support/database.js";
import { runsOf } from "../../support/runs.js";
import { copyRows } from "./compare.js";
import type { Link, Model } from "./model.js";
import { printSchema } from "./print.js";
import { randomModel, randomWorld } from "./random-data.js";
import { Random } from "./random.js";

const PATHS_PER_SCHEMA = 5;

/** A path as the text of its steps, each of which has a `%` where a tag can go. */
interface Walk {
  steps: string[];
  /** Set if its last step names the link. */
  lastLink?: Link;
}

function randomWalk({ tables, links }: Model, anchor: string, random: Random): Walk {
  let table = random.chance(0.6) ? anchor : random.pick(tables);
  const walk: Walk = { steps: [`%${table}`] };
  for (let left = random.pick([0, 1, 1, 2, 3]); left > 0; left--) {
    const from = links.filter((link) => link.from === table && link.name);
    const link = random.pick(random.chance(0.4) ? from.filter(({ to }) => to === table) : from) ?? from[0];
    walk.lastLink = random.chance(0.8) ? link : undefined;
    table = walk.lastLink?.to ?? random.pick(tables.filter((other) => other !== table));
    if (!walk.lastLink) walk.steps.push(`->%${table}`);
    else walk.steps.push(random.chance(0.5) ? `->%${link.name}` : `.${link.name}->%${table}`);
  }
  return walk;
}

const spell = (steps: string[], tagged = -1) =>
  steps.map((step, i) => step.replace("%", i === tagged ? "T:" : "")).join("");

function equivalents({ steps, lastLink }: Walk, random: Random): [string, string][] {
  // A bare link leaves out the first table.
  const isBare = /^\.l/.test(steps[1]) && random.chance(0.5);
  const path = isBare ? spell(steps.slice(1)).slice(1) : spell(steps);
  const [tagged, each] = [
    spell(steps, random.below(steps.length)),
    `for (${spell(steps, steps.length - 1)})`,
  ];
  const gather = (statement: string, result: string) =>
    `const all = []; ${each} ${statement} log(${result});`;
  const pairs: [string, string][] = [
    // A head followed by the same path means the same row.
    [`for (${path}) log(${path}.id);`, `log(${path}.id);`],
    [`if (${path}.k > 0) log(${path}.id); else log(-${path}.id);`, `${each} log(T.k > 0 ? T.id : -T.id);`],
    [
      `switch (${path}.k) { default: if (${path}.id) { const id = ${path}.id; log(id); } }`,
      `log(${path}.id);`,
    ],
    // Tagging a step that is used once changes nothing.
    [`log(${tagged}.id);`, `log(${path}.id);`],
    [`log(collect(${tagged}.id));`, `log(collect(${path}.id));`],
    [`if (${tagged}.k > 0) log(${path}.id);`, `if (${path}.k > 0) log(${path}.id);`],
    // An aggregate equals the loop that spells it out.
    [`log(count(${path}), sum(${path}.k));`, gather("all.push(T.k);", "all.length, total(all)")],
    [
      `log(sum(${path}.n), max(${path}.n));`,
      gather("if (T.n !== null) all.push(T.n);", "total(all), most(all)"),
    ],
    [
      `log(some(${path}.k), every(${path}.k));`,
      gather("all.push(T.k);", "all.some(Boolean), all.every(Boolean)"),
    ],
    [
      `log(count(${path}.xs), sum(${path}.xs), max(${path}.xs));`,
      gather("all.push(...(T.xs ?? []));", "all.length, total(all), most(all)"),
    ],
    [`for (${path}) log(sum(${path}.xs));`, `${each} log(total(T.xs ?? []));`],
  ];
  if (!lastLink || lastLink.many) return pairs;
  // An optional step equals TypeScript's `?.` on the row before it.
  const [before, value] = [`for (${spell(steps.slice(0, -1), steps.length - 2)})`, `T.${lastLink.name}?.id`];
  const optional = spell(steps);
  return [
    ...pairs,
    [`log(${optional}?.id);`, `${before} log(${value});`],
    [`if (${optional}?.id) log(${optional}.id); else log(${optional}?.id);`, `${before} log(${value});`],
    [`if (${spell(steps, steps.length - 1)}?.id !== 0) log(T?.id);`, `${before} log(${value});`],
    [`log(collect(${optional}?.id));`, `const all = []; ${before} all.push(${value}); log(all);`],
  ];
}

const HELPERS = {
  total: (numbers: number[]) => numbers.reduce((a, b) => a + b, 0),
  most: (numbers: number[]) => (numbers.length > 0 ? Math.max(...numbers) : undefined),
};

test.each(Array.from({ length: runsOf(90) }, (_, seed) => seed))(
  "statements that read the same do the same: seed %i",
  async (seed) => {
    const random = new Random(`properties ${seed}`);
    const model = randomModel(random, true);
    const ddl = printSchema(model).replaceAll("go int32", "go int32, n int32 optional, xs int32[] optional");
    const anchor = random.chance(0.6) ? model.tables[0] : random.pick(model.tables);
    const ruleset = (body: string) => `ruleset r { on_update(${anchor}.go) {\n${body}\n} }`;
    const compiles = (body: string) =>
      translate("/a.ruleset", `import "./a.ddl"; ${ruleset(body)}`, () => ddl).diagnostics.every(
        ({ severity }) => severity !== "error",
      );
    const pairs: [string, string][] = [];
    for (let found = 0; found < PATHS_PER_SCHEMA;) {
      const walk = randomWalk(model, anchor, random);
      if (!compiles(`log(${spell(walk.steps)}.id);`)) continue;
      pairs.push(...equivalents(walk, random));
      found++;
    }

    const blocks = pairs.flat().map((statement, i) => `at(${i}); { ${statement} }`);
    const logs = blocks.map((): string[] => []);
    let current = 0;
    const app = await start(ddl, ruleset(blocks.join("\n")), undefined, {
      ...HELPERS,
      at: (i: number) => (current = i),
      log: (...values: unknown[]) => logs[current].push(JSON.stringify(values)),
    });
    const rowsOf = (table: string) => [...app[table.toUpperCase()].list()];
    app.db.transaction(() => {
      copyRows(randomWorld(model, random), (table) => app[table.toUpperCase()]);
      for (const row of model.tables.flatMap(rowsOf))
        row.update({ n: random.pick([null, 0, 4, -1]), xs: random.pick([null, [], [0], [row.id, 2, 7]]) });
    });
    for (const row of rowsOf(anchor)) app.db.transaction(() => row.go++);

    expect(app.errors).toEqual([]);
    expect(logs.flat().length).toBeGreaterThan(rowsOf(anchor).length - 1);
    pairs.forEach((pair, i) =>
      expect(logs[2 * i], `${anchor}\n${pair.join("\n")}\n${ddl}`).toEqual(logs[2 * i + 1]),
    );
  },
);
