// Under `rulewright run --inspect`, a program that ends at once would leave nothing to look at.

import type { Server } from "node:http";
import { isMainThread } from "node:worker_threads";

const serversToKeep = new Map<Server, string>();

/**
 * Lets the program end as it would without the server, and then keeps the server until a signal. Workers and
 * child processes inherit the request for an inspector, but they just end, since something waits for them.
 */
export function keepAlive(server: Server, url: string): void {
  server.unref().on("connection", (socket) => socket.unref());
  const pid = String(process.pid);
  if (!isMainThread || (process.env.RULEWRIGHT_INSPECT_PID ??= pid) !== pid) return;
  if (serversToKeep.size === 0) process.once("beforeExit", keepServing);
  serversToKeep.set(server, url);
}

function keepServing(): void {
  for (const server of serversToKeep.keys()) server.ref();
  // The program has ended, so its signal handlers are removed. Ctrl+C exits with the status that it set.
  for (const signal of ["SIGINT", "SIGTERM"])
    process.removeAllListeners(signal).once(signal, () => process.exit());
  const urls = [...serversToKeep.values()].join(" and ");
  console.error(`The program has ended. Until Ctrl+C, the inspector stays at ${urls}`);
}
