import type { Database, OpenOptions } from "./api.js";
import { OpenDatabase } from "./database.js";
import { Engine } from "./engine.js";
import { settingsFrom } from "./options.js";

/** Opens a database: in memory, or stored at `path`. */
export async function open(options: OpenOptions): Promise<Database> {
  const settings = settingsFrom(options);
  const engine = new Engine(settings);
  for (const ruleset of settings.rulesets) engine.subscriptions.subscribe(ruleset);
  if (settings.path !== undefined) {
    const { openStorage } = await import("#node");
    engine.storage = await openStorage(engine, settings.path);
  }
  const database = new OpenDatabase(engine);
  if (globalThis.process?.env?.RULEWRIGHT_INSPECT === "1") await database.inspect();
  return database;
}
