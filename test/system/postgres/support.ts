import { once } from "node:events";
import fs from "node:fs";
import { connect, createServer } from "node:net";
import { afterAll, onTestFinished } from "vitest";
import { program } from "../../runtime/disk/support.js";
import { startCluster } from "../../support/cluster.js";

export const cluster = await startCluster();
afterAll(() => cluster.remove());

/** Opens the database with classes of its own, as another process would. */
export async function join(url: string, ddl: string, rules = "", options = {}, globals = {}) {
  const app = program(ddl, rules, globals);
  return { ...app, db: await app.open(url, options) } as Record<string, any>;
}

/** A dump of a store in one of the formats, or the program that wrote it. */
export const fixture = (name: string) =>
  fs.readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");

/** The log as options for `open`, and what was written to it. */
export function recordedLog() {
  const lines: string[] = [];
  const record = (line: string) => void lines.push(line);
  return { lines, options: { logger: { warn: record, error: record } } };
}

/** A proxy on loopback that can swallow an answer, or keep its client away. */
export async function unreliable(url: string) {
  const line = { losesAnswerTo: "", isDown: false, cuts: 0, url: "", cut: () => {} };
  const server = createServer((client) => {
    if (line.isDown) return void client.destroy();
    const upstream = connect(cluster.port, "127.0.0.1");
    let isDoomed = false;
    const cut = (line.cut = () => [client, upstream].forEach((socket) => socket.destroy()));
    client.on("data", (data) => {
      if (line.losesAnswerTo && data.includes(line.losesAnswerTo))
        [isDoomed, line.losesAnswerTo] = [true, ""];
      upstream.write(data);
    });
    upstream.on("data", (data) => (isDoomed ? (line.cuts++, cut()) : client.write(data)));
    for (const socket of [client, upstream]) socket.on("error", cut).on("close", cut);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  line.url = url.replace(`:${cluster.port}/`, `:${(server.address() as any).port}/`);
  return line;
}
