import { dice, program, visible } from "../../runtime/disk/support.js";
import { EVERYTHING, transact } from "../../runtime/disk/workload.js";
import { rulewrightWithInput } from "../../support/command-line.js";
import { Project } from "../../support/project.js";

/** A folder in which `db(...)` runs `rulewright db` on the store `data`. */
export function workbench(files = {}) {
  const project = new Project(files);
  project.env.RULEWRIGHT_PATH = "data";
  const pipe = (input: string | Uint8Array, ...args: string[]) =>
    rulewrightWithInput(project, input, "db", ...args);
  return { project, pipe, db: (...args: string[]) => pipe("", ...args) };
}

/** Fills a store with every kind of field and link, and gives what a program sees of it. */
export async function fill(path: string) {
  const app = program(EVERYTHING);
  const db = await app.open(path);
  const roll = dice(5);
  for (let i = 0; i < 150; i++) {
    transact(db, app, roll);
    if (i % 10 === 0) await db.idle();
  }
  const rows = visible(app, db);
  await db.close();
  return rows;
}

export async function rowsIn(path: string, ddl = EVERYTHING) {
  const app = program(ddl);
  const db = await app.open(path, { readOnly: true });
  const rows = visible(app, db);
  await db.close();
  return rows;
}
