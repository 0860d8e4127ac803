import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { open, RulewrightError } from "rulewright";
import { climate } from "./climate.ruleset";
import { liveTable, plainLines } from "./display.js";
import schema from "./incubator.ddl";
import { advance, currentMinute, ROUND, setUp, tend } from "./simulation.js";

const USAGE = `Usage: incubator [--data DIR] [--minutes N] [--delay MS] [--seed N]
       incubator show --data DIR [--minutes N]

  show       watch the run that another process is storing in DIR
  --data     keep the database in DIR, and go on from what is there
  --minutes  stop after this many simulated minutes (default: ${ROUND}; show goes on until Ctrl+C)
  --delay    real milliseconds for each of them (default: 250 on a terminal, else 0)
  --seed     for the noise in a new database's readings (default: 1)`;

const WATCH_INTERVAL = 100;

interface Options {
  command?: string;
  data?: string;
  minutes?: number;
  delay?: number;
  seed?: number;
}

const display = process.stdout.isTTY ? liveTable() : plainLines();

async function simulate({ data, minutes = ROUND, delay, seed = 1 }: Options): Promise<void> {
  const db = await open({ schema, rulesets: [climate], path: data });
  db.transaction(() => setUp(seed));
  for (let i = 0; i < minutes; i++) {
    db.transaction(advance);
    display(db.transaction(tend));
    await sleep(delay ?? (process.stdout.isTTY ? 250 : 0));
  }
  await db.close();
}

async function show({ data, minutes = Infinity }: Options): Promise<void> {
  const db = await open({ schema, path: data, readOnly: true });
  const last = currentMinute() + minutes;
  display();
  for (let shown = currentMinute(); shown < last; shown = currentMinute()) {
    await sleep(WATCH_INTERVAL);
    await db.refresh();
    if (currentMinute() !== shown) display();
  }
  await db.close();
}

function readOptions(): Options {
  const text = { type: "string" } as const;
  const { values, positionals } = parseArgs({
    options: { data: text, minutes: text, delay: text, seed: text, help: { type: "boolean" } },
    allowPositionals: true,
  });
  const whole = (name: "minutes" | "delay" | "seed"): number | undefined => {
    const value = values[name];
    if (value !== undefined && !/^\d{1,9}$/.test(value)) throw new Error(`--${name} takes a whole number.`);
    return value === undefined ? undefined : Number(value);
  };
  const command = values.help ? "help" : positionals.join(" ");
  if (!["", "show", "help"].includes(command)) throw new Error(`There is no command '${command}'.`);
  if (command === "show" && !values.data) throw new Error("show needs --data.");
  return {
    command,
    data: values.data,
    minutes: whole("minutes"),
    delay: whole("delay"),
    seed: whole("seed"),
  };
}

let options: Options;
try {
  options = readOptions();
} catch (error) {
  console.error(`${(error as Error).message}\n\n${USAGE}`);
  process.exit(2);
}

try {
  if (options.command === "help") console.log(USAGE);
  else await (options.command === "show" ? show(options) : simulate(options));
} catch (error) {
  if (!(error instanceof RulewrightError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
