import {
  accessSync,
  chmodSync,
  constants,
  existsSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
} from "node:fs";
import { join } from "node:path";
import type { Image } from "../image.js";
import type { Progress } from "../image-store.js";
import type { Contents } from "./contents.js";
import { expectThat } from "./faults.js";
import { type Folder, syncFolder } from "./folder.js";
import { type Environment, openEnvironment } from "./lmdb.js";
import { blankHead, Log } from "./log.js";

type State = Pick<Contents, "head" | "transaction" | "image">;

/** A data file that is open for writing. The caller holds the lock, and has audited the file. */
export class DataFile {
  readonly log: Log;
  private transaction: number;
  private stats: Stats;

  private constructor(
    private readonly path: string,
    private readonly environment: Environment,
    { head, image, transaction }: State,
  ) {
    const sink = {
      put: (key: Buffer, value: Buffer) => environment.putSync(key, value),
      remove: (key: Buffer) => environment.removeSync(key),
    };
    this.log = new Log(sink, head, image.schema);
    this.transaction = transaction;
    this.stats = statSync(path);
  }

  static async open(folder: Folder, state: State): Promise<DataFile> {
    const { data, readers, mode } = folder;
    const hadReaders = existsSync(readers);
    for (const file of hadReaders ? [data, readers] : [data])
      accessSync(file, constants.R_OK | constants.W_OK);
    const file = new DataFile(data, await openEnvironment(data, mode), state);
    if (!hadReaders) chmodSync(readers, mode);
    return file;
  }

  /** The file gets its name only when it is whole, so a store is never half made. It replaces any other. */
  static async create(folder: Folder, image: Image, onProgress?: Progress): Promise<State> {
    const { mode } = folder;
    const draft = join(folder.path, "new.mdb");
    const discard = (): void => [draft, `${draft}-lock`].forEach((path) => rmSync(path, { force: true }));
    const head = blankHead();
    discard();
    try {
      const file = new DataFile(draft, await openEnvironment(draft, mode), { head, image, transaction: 0 });
      try {
        file.commit((log) => log.rewrite(image, onProgress));
      } finally {
        await file.close();
      }
      chmodSync(draft, mode);
      rmSync(folder.readers, { force: true });
      renameSync(draft, folder.data);
      syncFolder(folder.path);
      return { head, image, transaction: file.transaction };
    } finally {
      discard();
    }
  }

  /** Returns once the work is on the disk. If it throws, the file is as it was and this object is spent. */
  commit(work: (log: Log) => void): void {
    const { environment, log } = this;
    const { ino, size } = statSync(this.path);
    expectThat(
      ino === this.stats.ino && size >= this.stats.size,
      "data.mdb was replaced or cut short while open",
    );
    environment.transactionSync(() => {
      // The lock cannot see every process that could write. This can.
      if (environment.getWriteTxnId() !== this.transaction + 1)
        throw new Error("another process has written to it.");
      work(log);
      log.writeHead();
    });
    this.transaction++;
    this.stats = statSync(this.path);
  }

  close(): Promise<void> {
    return this.environment.close();
  }
}
