import { existsSync, rmdirSync } from "node:fs";
import type { Snapshot } from "../snapshot/snapshot.js";
import type { SnapshotStore, SnapshotStoreOptions } from "../snapshot/snapshot-store.js";
import { DataFile } from "./data-file.js";
import { withStoreErrors } from "./errors.js";
import { Folder } from "./folder.js";
import { WriterLock } from "./writer-lock.js";
import { readStore } from "./read.js";

/** A store on disk, for tools. */
export class DiskStore implements SnapshotStore {
  private readonly folder: Folder;

  constructor(
    readonly label: string,
    private readonly options: SnapshotStoreOptions = {},
  ) {
    this.folder = new Folder(label, options.access);
  }

  read(): Promise<Snapshot | undefined> {
    const { folder, options } = this;
    return withStoreErrors(folder.path, async () =>
      folder.hasStore
        ? (await readStore(folder, { audit: true, onProgress: options.onRead })).snapshot
        : undefined,
    );
  }

  async update(change: (snapshot: Snapshot | undefined) => Snapshot | undefined): Promise<void> {
    const { folder, options } = this;
    const attempt = <T>(work: () => T | Promise<T>): Promise<T> => withStoreErrors(folder.path, work);
    const isNew = !existsSync(folder.path);
    await attempt(() => folder.create());
    const lock = await attempt(() => WriterLock.take(folder));
    try {
      const read = { audit: true, onProgress: options.onRead };
      const state = await attempt(() => (folder.hasStore ? readStore(folder, read) : undefined));
      const snapshot = change(state?.snapshot);
      if (!snapshot) return;
      if (!state) return void (await attempt(() => DataFile.create(folder, snapshot, options.onWrite)));
      const file = await attempt(() => DataFile.open(folder, state));
      await attempt(() => file.commit((log) => log.rewrite(snapshot, options.onWrite))).finally(() =>
        file.close(),
      );
    } finally {
      lock.release();
      if (isNew && !existsSync(folder.data)) rmdirSync(folder.path);
    }
  }
}
