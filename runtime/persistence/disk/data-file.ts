import { accessSync, chmodSync, closeSync, constants, existsSync, fdatasyncSync, fstatSync } from "node:fs";
import { openSync, renameSync, rmSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";
import type { Snapshot } from "../snapshot/snapshot.js";
import type { Progress } from "../snapshot/snapshot-store.js";
import type { Contents } from "./contents.js";
import { assertIntact } from "./errors.js";
import { type Folder, syncFolder } from "./folder.js";
import { type Environment, environmentOpener } from "./lmdb.js";
import { emptyHead, RecordLog } from "./record-log.js";
import { thisProcess } from "./processes.js";

type State = Pick<Contents, "head" | "transaction" | "snapshot" | "isTorn">;

/** lmdb's flags for a transaction that can be aborted and commits at once, and for leaving the flush out. */
const [PLAIN, NO_SYNC] = [3, 0x10000];
/** The first commits flush twice: switching to one flush and back costs two commits, too many for a short run. */
const DOUBLE_FLUSH_COMMITS = 8;
const MAX_REOPENS = 10;

class StaleTransactionId extends Error {}

/**
 * A data file that is open for writing. The caller holds the lock, and has audited the file.
 *
 * LMDB flushes a commit's pages and then its meta page. One flush for both takes half the time, but a loss of
 * power may then keep the meta page without the rest. So the head says when that is being done, and in which
 * boot of the machine: only after a restart does a broken last commit count as unfinished, not as damage.
 */
export class DataFile {
  readonly log: RecordLog;
  private environment: Environment;
  private transaction: number;
  private stats: Stats;
  private commits = 0;
  private hasFailed = false;
  private readonly descriptor: number;
  private readonly boot = thisProcess().boot;

  private constructor(
    private readonly path: string,
    private readonly openEnvironment: () => Environment,
    { head, snapshot, transaction }: State,
  ) {
    this.environment = openEnvironment();
    const sink = {
      put: (key: Buffer, value: Buffer) => this.environment.putSync(key, value),
      remove: (key: Buffer) => this.environment.removeSync(key),
    };
    this.log = new RecordLog(sink, head, snapshot.schema);
    this.transaction = transaction;
    this.descriptor = openSync(path, "r+");
    this.stats = statSync(path);
  }

  static async open(folder: Folder, state: State): Promise<DataFile> {
    if (state.isTorn) state = await DataFile.create(folder, state.snapshot);
    const { data, readers, mode } = folder;
    const hadReaders = existsSync(readers);
    for (const file of hadReaders ? [data, readers] : [data])
      accessSync(file, constants.R_OK | constants.W_OK);
    const file = new DataFile(data, await environmentOpener(data, mode), state);
    if (!hadReaders) chmodSync(readers, mode);
    return file;
  }

  /** The file gets its name only when it is whole, so a store is never half made. It replaces any other. */
  static async create(folder: Folder, snapshot: Snapshot, onProgress?: Progress): Promise<State> {
    const { mode } = folder;
    const temporary = join(folder.path, "new.mdb");
    const discard = (): void =>
      [temporary, `${temporary}-lock`].forEach((path) => rmSync(path, { force: true }));
    const head = emptyHead();
    discard();
    try {
      const file = new DataFile(temporary, await environmentOpener(temporary, mode), {
        head,
        snapshot,
        transaction: 0,
      });
      try {
        file.commit((log) => log.rewrite(snapshot, onProgress));
      } finally {
        await file.close();
      }
      chmodSync(temporary, mode);
      rmSync(folder.readers, { force: true });
      renameSync(temporary, folder.data);
      syncFolder(folder.path);
      return { head, snapshot, transaction: file.transaction };
    } finally {
      discard();
    }
  }

  /** Returns once the work is on the disk. If it throws, the file is as it was, and can only be closed. */
  commit(work: (log: RecordLog) => void): void {
    this.recordBoot(++this.commits > DOUBLE_FLUSH_COMMITS ? this.boot : "");
    this.transact(work, this.log.head.boot !== "");
  }

  /** Records that the last commit reached the disk, so that no later open takes damage to it for a loss of power. */
  markComplete(): void {
    try {
      if (!this.hasFailed && this.commits > 0) this.recordBoot("");
    } catch {
      // Every commit is stored, and the store opens without this mark too.
    }
  }

  async close(): Promise<void> {
    this.markComplete();
    closeSync(this.descriptor);
    await this.environment.close();
  }

  /** A commit of its own: a reader that falls back to the commit before it then loses no data. */
  private recordBoot(boot: string): void {
    if (this.log.head.boot !== boot) this.transact(({ head }) => (head.boot = boot), false);
  }

  private transact(work: (log: RecordLog) => void, flushesOnce: boolean): void {
    this.hasFailed = true;
    const { ino, size } = statSync(this.path);
    assertIntact(
      ino === this.stats.ino && size >= this.stats.size,
      "data.mdb was replaced or cut short while open",
    );
    for (let attempt = 1; !this.tryTransaction(work, flushesOnce ? PLAIN | NO_SYNC : PLAIN); attempt++) {
      if (attempt === MAX_REOPENS) throw new Error("another process keeps setting its transaction id back.");
      // With only synchronous writes behind it, the environment is closed by the time this call returns.
      void this.environment.close();
      this.environment = this.openEnvironment();
    }
    if (flushesOnce) fdatasyncSync(this.descriptor);
    this.transaction++;
    this.stats = fstatSync(this.descriptor);
    this.hasFailed = false;
    // An LMDB reader that was killed keeps pages from being reused until its entry is cleared.
    if (this.stats.size > size) this.environment.readerCheck();
  }

  /**
   * Gives false, with nothing written, if LMDB's transaction id is behind the file's. Any process that opens
   * the file with LMDB during a commit can cause that, as readers of the first release do. Opening the file
   * again sets the id right.
   */
  private tryTransaction(work: (log: RecordLog) => void, flags: number): boolean {
    const { environment, log } = this;
    const write = (): void => {
      const lastCommit = environment.getWriteTxnId() - 1;
      if (lastCommit < this.transaction) throw new StaleTransactionId();
      // A process that got past the writer lock, say from another container, still moves the transaction id.
      if (lastCommit > this.transaction) throw new Error("another process has written to it.");
      work(log);
      log.writeHead();
    };
    try {
      environment.transactionSync(write, flags);
      return true;
    } catch (error) {
      if (error instanceof StaleTransactionId) return false;
      throw error;
    }
  }
}
