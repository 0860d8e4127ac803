import { afterAll } from "vitest";
import { program } from "../../runtime/disk/support.js";
import { startCluster } from "../../support/cluster.js";

export const cluster = await startCluster();
afterAll(() => cluster.remove());

/** Opens the database with classes of its own, as another process would. */
export async function join(url: string, ddl: string, rules = "", options = {}, globals = {}) {
  const app = program(ddl, rules, globals);
  return { ...app, db: await app.open(url, options) } as Record<string, any>;
}
