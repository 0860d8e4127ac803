import { readFileSync, readlinkSync } from "node:fs";
import { hostname } from "node:os";

/** Enough to tell a process from a later one that has its id. */
export interface ProcessIdentity {
  readonly pid: number;
  readonly host: string;
  /** Where the id means this process: Linux gives each container ids of its own. */
  readonly namespace: string;
  readonly boot: string;
  readonly started: string;
}

export function thisProcess(): ProcessIdentity {
  return {
    pid: process.pid,
    host: hostname(),
    namespace: fromProc(() => readlinkSync("/proc/self/ns/pid")),
    boot: fromProc(() => readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim()),
    started: statusOf("self").started,
  };
}

/** `undefined` for a process on another machine or in another container. */
export function isRunning(other: ProcessIdentity): boolean | undefined {
  const own = thisProcess();
  if (other.host === own.host && other.boot !== own.boot) return false;
  const isSameMachine = own.boot === "" ? other.host === own.host : other.boot === own.boot;
  if (!isSameMachine || other.namespace !== own.namespace) return undefined;
  try {
    process.kill(other.pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPERM") return false;
  }
  const { state, started } = statusOf(other.pid);
  return state !== "Z" && (started === "" || started === other.started);
}

function statusOf(pid: number | "self"): { state: string; started: string } {
  const text = fromProc(() => readFileSync(`/proc/${pid}/stat`, "utf8"));
  // The command's name comes before these, in parentheses, and may hold anything.
  const fields = text.slice(text.lastIndexOf(")") + 2).split(" ");
  return { state: fields[0], started: fields[19] ?? "" };
}

/** Empty on systems without /proc. */
function fromProc(read: () => string): string {
  try {
    return read();
  } catch {
    return "";
  }
}
