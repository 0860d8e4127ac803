import { parseArgs } from "node:util";
import { serve } from "@hono/node-server";
import { open } from "rulewright";
import schema from "./orders.ddl";
import { credit } from "./orders.ruleset";
import { createService } from "./service.js";

const USAGE = "Usage: server --data DIR [--port N]";

function fail(error: unknown, status: number, ...more: string[]): never {
  console.error([error instanceof Error ? error.message : error, ...more].join("\n"));
  process.exit(status);
}

function readOptions(): { path: string; port: number } {
  try {
    const { data, port = "3000" } = parseArgs({
      options: { data: { type: "string" }, port: { type: "string" } },
    }).values;
    if (!data) throw new Error("--data takes the folder to keep the database in.");
    if (!/^\d+$/.test(port) || Number(port) > 65535) throw new Error("--port takes a number up to 65535.");
    return { path: data, port: Number(port) };
  } catch (error) {
    fail(error, 2, USAGE);
  }
}

const { path, port } = readOptions();
const db = await open({ schema, rulesets: [credit], path }).catch((error) => fail(error, 1));

// It asks nobody who they are, so it listens to this machine alone.
const server = serve({ fetch: createService(db).fetch, hostname: "127.0.0.1", port }, (address) =>
  console.log(`Listening on http://127.0.0.1:${address.port}`),
);
server.on("error", (error) => void db.close().then(() => fail(error, 1)));
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => server.close(() => void db.close()));
