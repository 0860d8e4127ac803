// One writer. Each process that wants to write leaves a claim under a name of its own, and goes on only if it
// then sees no other. So a dead process's claim can be deleted without racing anyone who is taking over.

import { randomUUID } from "node:crypto";
import { chmodSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { utimes, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { clearInterval, setInterval } from "node:timers";
import { setTimeout as sleep } from "node:timers/promises";
import { threadId } from "node:worker_threads";
import { RulewrightError } from "../../common/errors.js";
import type { Folder } from "./folder.js";
import { isRunning, type ProcessIdentity, thisProcess } from "./processes.js";

const CLAIM = /^writer-.*\.lock$/;
const ATTEMPTS = 6;
/** A process that cannot be seen from here counts as alive while it keeps touching its claim. */
const [HEARTBEAT_INTERVAL, CLAIM_TIMEOUT] = [3000, 15_000];

interface Claim extends ProcessIdentity {
  /** Readers of the first release use this to tell whether the writer can run while they read. */
  readonly thread: number;
  readonly program: string;
  /** Copying a store copies its claims, and those must not lock the copy. */
  readonly folder: string;
}

const held = new Set<WriterLock>();

function releaseAll(): void {
  for (const lock of held) {
    lock.beforeExit();
    lock.release();
  }
}

export class WriterLock {
  /** The holder's last chance to write, when the process exits without closing. */
  beforeExit = (): void => {};
  private readonly heartbeat: NodeJS.Timeout;

  private constructor(private readonly file: string) {
    this.heartbeat = setInterval(
      () => utimes(file, new Date(), new Date(), () => {}),
      HEARTBEAT_INTERVAL,
    ).unref();
    if (held.add(this).size === 1) process.on("exit", releaseAll);
  }

  static async take(folder: Folder): Promise<WriterLock> {
    const file = join(folder.path, `writer-${randomUUID()}.lock`);
    const program = basename(process.argv[1] ?? process.title);
    const claim: Claim = { ...thisProcess(), thread: threadId, program, folder: identityOf(folder) };
    for (let attempt = 1; ; attempt++) {
      publish(file, claim, folder.mode);
      const others = claimsIn(folder).filter((other) => other.file !== file);
      const holder = others.find(({ live }) => live)?.live;
      if (!holder) {
        for (const dead of others) rmSync(dead.file, { force: true });
        return new WriterLock(file);
      }
      rmSync(file, { force: true });
      if (attempt === ATTEMPTS) throw locked(folder, holder);
      // Two processes that claim at once both withdraw. A random wait keeps them from colliding again.
      await sleep(Math.random() * 10 * attempt);
    }
  }

  release(): void {
    clearInterval(this.heartbeat);
    if (held.delete(this) && held.size === 0) process.off("exit", releaseAll);
    rmSync(this.file, { force: true });
  }
}

function publish(file: string, claim: Claim, mode: number): void {
  const temporary = `${file}.new`;
  try {
    writeFileSync(temporary, JSON.stringify(claim), { mode });
    chmodSync(temporary, mode);
    renameSync(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
}

function claimsIn(folder: Folder): { file: string; live: Claim | undefined }[] {
  return readdirSync(folder.path)
    .filter((name) => CLAIM.test(name))
    .map((name) => join(folder.path, name))
    .map((file) => ({ file, live: liveClaim(folder, file) }));
}

function liveClaim(folder: Folder, file: string): Claim | undefined {
  try {
    const claim: Claim | null = JSON.parse(readFileSync(file, "utf8"));
    if (claim?.folder !== identityOf(folder)) return undefined;
    return (isRunning(claim) ?? Date.now() - statSync(file).mtimeMs < CLAIM_TIMEOUT) ? claim : undefined;
  } catch (error) {
    if (error instanceof SyntaxError || (error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw error;
  }
}

function identityOf(folder: Folder): string {
  return String(statSync(folder.path, { bigint: true }).ino);
}

function isOwnProcess({ pid, host, namespace }: Claim): boolean {
  const own = thisProcess();
  return pid === own.pid && host === own.host && namespace === own.namespace;
}

function locked(folder: Folder, holder: Claim): RulewrightError {
  const who = `${isOwnProcess(holder) ? "this very " : ""}process ${holder.pid} (${holder.program}) on ${holder.host}`;
  const wait = isRunning(holder)
    ? ""
    : ` If it has ended, the lock clears within ${CLAIM_TIMEOUT / 1000} seconds.`;
  return new RulewrightError(
    "store_locked",
    `The store in ${folder.path} is open for writing in ${who}. Close it there, or open it with readOnly: true.${wait}`,
  );
}
