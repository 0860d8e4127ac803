// Under `rulewright run --inspect`, a program that ends at once would leave nothing to look at.

import type { Server } from "node:http";
import { isMainThread } from "node:worker_threads";

const lingering = new Map<Server, string>();

/**
 * Lets the program end as it would without the server, and then keeps the server until a signal. Workers and
 * child processes inherit the request for an inspector, but they just end, since something waits for them.
 */
export function keepAlive(server: Server, url: string): void {
  server.unref().on("connection", (socket) => socket.unref());
  const pid = String(process.pid);
  if (!isMainThread || (process.env.RULEWRIGHT_INSPECT_PID ??= pid) !== pid) return;
  if (lingering.size === 0) process.once("beforeExit", stay);
  lingering.set(server, url);
}

function stay(): void {
  for (const server of lingering.keys()) server.ref();
  // The program's own handlers have nothing left to stop. Its exit status stands.
  for (const signal of ["SIGINT", "SIGTERM"])
    process.removeAllListeners(signal).once(signal, () => process.exit());
  const urls = [...lingering.values()].join(" and ");
  console.error(`The program has ended. Until Ctrl+C, the inspector stays at ${urls}`);
}
