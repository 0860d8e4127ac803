// npm run bench -- [--rounds N] [--only TEXT] [--write] [SUITE...]
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { median } from "./measure.js";
import { chartOf, tablesOf } from "./report.js";

const SUITES = [
  "control",
  "orders",
  "formula-memory",
  "bulk",
  "scaling",
  "queries",
  "memory",
  "field-types",
  "churn",
  "elements",
  "cascade",
  "compiler",
  "editor",
  "disk",
  "postgres",
];
const path = (name) => fileURLToPath(new URL(name, import.meta.url));
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: "string", default: "5" },
    only: { type: "string", default: "" },
    write: { type: "boolean" },
  },
});

/** Runs each contender once a round, so that a slow spell of the machine falls on all alike. */
function mediansOf(suite, { contenders }) {
  const [samples, results] = [new Map(), new Map()];
  for (let round = 0; round < Number(options.rounds); round++) {
    for (const name of Object.keys(contenders).filter((name) => new RegExp(options.only).test(name))) {
      const output = execFileSync(process.execPath, ["--expose-gc", path("worker.js"), suite, name], {
        env: { ...process.env, NODE_ENV: "production" },
        stdio: ["ignore", "pipe", "inherit"],
      });
      const { value, values = { [name]: value }, group, result } = JSON.parse(output);
      if (!results.has(group)) results.set(group, result);
      if (results.get(group) !== result)
        throw new Error(`${name} reached ${result}, and the others ${results.get(group)}.`);
      for (const [key, sample] of Object.entries(values))
        samples.set(key, [...(samples.get(key) ?? []), sample]);
    }
  }
  return new Map([...samples].map(([name, values]) => [name, median(values)]));
}

/** Replaces a suite's tables in docs/performance.md, where they follow its marker. */
function publish(suite, tables) {
  const page = path("../../docs/performance.md");
  const between = new RegExp(`(<!-- ${suite} -->\n)[^]*?(<!-- end -->)`);
  fs.writeFileSync(
    page,
    fs.readFileSync(page, "utf8").replace(between, (_, start, end) => `${start}\n${tables}\n${end}`),
  );
}

const unknown = positionals.find((name) => !SUITES.includes(name));
if (unknown) throw new Error(`There is no suite ${unknown}. Choose from ${SUITES.join(", ")}.`);
// As a dependency, it would be built again by each install.
if (!fs.existsSync(path("node_modules/rulewright")))
  fs.symlinkSync(path("../.."), path("node_modules/rulewright"), "junction");
(await import("./compile.js")).compileApps();
console.log(
  `Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}, ${options.rounds} rounds\n`,
);
for (const suite of positionals.length > 0 ? positionals : SUITES) {
  const definition = (await import(`./suites/${suite}.js`)).default;
  if (definition.obstacle) {
    console.log(`The suite ${suite} is left out: ${definition.obstacle}.\n`);
    continue;
  }
  const medians = mediansOf(suite, definition);
  console.log(tablesOf(definition, medians));
  if (options.write) publish(suite, `${tablesOf(definition, medians)}\nRounds: ${options.rounds}.\n`);
  if (options.write && definition.chart)
    fs.writeFileSync(path("../../docs/images/control-loop.svg"), chartOf(definition.chart, medians));
}
