import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { runChaos } from "./chaos.js";

const USAGE = `npm run soak -- [--store disk|postgres] [--minutes N] [--starts N] [--kills N] [--seed N] [--package FOLDER]

Runs the chaos test on each store until every given amount is reached, or for one minute if none is given.
--package tests another built checkout of Rulewright.`;
const STORES = ["disk", "postgres"];
const NUMBERS = ["minutes", "starts", "kills", "seed"];
const PROGRESS_INTERVAL_MS = 60_000;

function readOptions() {
  const options = Object.fromEntries(
    [...NUMBERS, "store", "package"].map((name) => [name, { type: "string" }]),
  );
  const { values } = parseArgs({ options });
  for (const name of NUMBERS.filter((name) => name in values)) {
    values[name] = Number(values[name]);
    if (!(values[name] >= 0 && values[name] < Infinity)) throw new Error(`--${name} takes a number.`);
  }
  if (values.store && !STORES.includes(values.store)) throw new Error("--store takes disk or postgres.");
  return values;
}

let options;
try {
  options = readOptions();
} catch (error) {
  console.error(`${error.message}\n\n${USAGE}`);
  process.exit(2);
}
const { starts = 0, kills = 0, minutes = starts + kills > 0 ? 0 : 1 } = options;
const { seed = Math.floor(Math.random() * 1e6) } = options;

// An interrupt ends the run after the current round, so that no server or stopped process is left behind.
let isInterrupted = false;
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => (isInterrupted = true));

for (const store of options.store ? [options.store] : STORES) {
  if (isInterrupted) break;
  console.log(`${store}, from seed ${seed}`);
  const start = Date.now();
  let lastProgress = start;
  const isEnough = (counts) => {
    if (Date.now() - lastProgress > PROGRESS_INTERVAL_MS) {
      console.log(`  so far ${counts.starts} starts and ${counts.kills} kills`);
      lastProgress = Date.now();
    }
    const isLongEnough = counts.rounds > 0 && Date.now() - start >= minutes * 60_000;
    return isInterrupted || (isLongEnough && counts.starts >= starts && counts.kills >= kills);
  };
  const { counts, problems } = await runChaos({
    store,
    seed,
    isEnough,
    root: options.package && resolve(options.package),
  });
  const rows = { ...counts, seconds: Math.round((Date.now() - start) / 1000) };
  for (const name of Object.keys(rows).sort())
    console.log(`  ${name.padEnd(28)}${rows[name].toLocaleString("en-US").padStart(10)}`);
  console.log(problems.join("\n") || "No problems.");
  if (problems.length > 0) process.exitCode = 1;
}
