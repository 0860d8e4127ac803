import type { Database, OpenOptions } from "./api/database.js";
import { OpenDatabase } from "./database.js";
import { Engine } from "./engine/engine.js";
import { settingsFrom } from "./engine/options.js";
import { addSingletonRows } from "./rows/singletons.js";
import { requireFormulas } from "./rules/binding.js";

/** Opens a database: in memory, or stored at `path`. */
export async function open(options: OpenOptions): Promise<Database> {
  const settings = settingsFrom(options);
  const engine = new Engine(settings);
  // What few programs use is loaded on demand, so that a browser need not fetch it.
  if (settings.trace) (await import("./observe/trace.js")).startTrace(engine);
  const statsLog = settings.statsInterval === undefined ? undefined : await import("./observe/stats-log.js");
  for (const ruleset of settings.rulesets) engine.subscriptions.subscribe(ruleset);
  if (!settings.readOnly) requireFormulas(engine.tableSet, engine.subscriptions.active);
  const { path } = settings;
  const store = path === undefined ? undefined : await (await import("#node")).openStore(engine, path);
  if (path === undefined) addSingletonRows(engine.tableSet);
  const database = new OpenDatabase(
    engine,
    store,
    statsLog ? [statsLog.logStats(engine, settings.statsInterval!)] : [],
  );
  await database.start();
  if (globalThis.process?.env?.RULEWRIGHT_INSPECT === "1") await database.inspect();
  return database;
}
