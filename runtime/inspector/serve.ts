import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import type { Inspector } from "../api/database.js";
import type { Engine } from "../engine/engine.js";
import { RulewrightError } from "../common/errors.js";
import { show } from "../common/show.js";
import { routesFor } from "./api/routes.js";
import { InspectedDatabase } from "./api/inspected-database.js";
import { LOOPBACK } from "./authorize.js";
import { keepAlive } from "./keep-alive.js";
import { respond } from "./respond.js";

const inspected = new WeakSet<Engine>();

/** Starts an inspector, and a trace if the database has none. */
export async function serve(engine: Engine, port: number): Promise<Inspector> {
  // With the variable set, a database's first inspector is the one that `open` starts.
  const isAutomatic = process.env.RULEWRIGHT_INSPECT === "1" && !inspected.has(engine);
  inspected.add(engine);

  const server = await listen(port);
  const database = new InspectedDatabase(engine);
  const routes = routesFor(database);
  const token = randomBytes(24).toString("base64url");
  server.on("request", (request, response) => void respond(request, response, routes, token));
  server.on("error", (error) =>
    engine.log.warn(`The inspector could not take a connection: ${error.message}`),
  );
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/?token=${token}`;

  if (isAutomatic) {
    // The request came from the command line, so the address goes to stderr and not to the program's logger.
    console.error(`Rulewright inspector: ${url}`);
    keepAlive(server, url);
    return { url, close: async () => {} };
  }
  const close = (): Promise<void> =>
    new Promise((resolve) => server.close(() => resolve()).closeAllConnections());
  if (database.isClosed) {
    await close();
    throw engine.tableSet.refusal!();
  }
  engine.log.info(`Rulewright inspector: ${url}`);
  return { url, close };
}

async function listen(port: number): Promise<Server> {
  if (!Number.isInteger(port) || port < 0 || port > 65_535) {
    throw new RulewrightError(
      "invalid_argument",
      `db.inspect takes a port from 0 to 65535, not ${show(port)}.`,
    );
  }
  // Workers of a cluster would otherwise share one port, each with a token of its own.
  const server = createServer().listen({ port, host: LOOPBACK, exclusive: true });
  try {
    await once(server, "listening");
    return server;
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const reason = code === "EADDRINUSE" ? "it is in use" : message;
    throw new RulewrightError(
      "invalid_argument",
      `The inspector cannot listen on port ${port}: ${reason}. Leave the port out to get a free one.`,
      { cause },
    );
  }
}
