import { existsSync, rmdirSync } from "node:fs";
import type { Image } from "../snapshot/snapshot.js";
import type { ImageStore, ImageStoreOptions } from "../snapshot/snapshot-store.js";
import { DataFile } from "./data-file.js";
import { guarded } from "./faults.js";
import { Folder } from "./folder.js";
import { Lock } from "./lock.js";
import { readBeside, readLocked } from "./read.js";

/** A store on disk, for tools. */
export class DiskStore implements ImageStore {
  private readonly folder: Folder;

  constructor(
    readonly label: string,
    private readonly options: ImageStoreOptions = {},
  ) {
    this.folder = new Folder(label, options.access);
  }

  read(): Promise<Image | undefined> {
    const { folder, options } = this;
    return guarded(folder.path, async () =>
      folder.hasStore
        ? (await readBeside(folder, { audit: true, onProgress: options.onRead })).image
        : undefined,
    );
  }

  async update(change: (image: Image | undefined) => Image | undefined): Promise<void> {
    const { folder, options } = this;
    const attempt = <T>(work: () => T | Promise<T>): Promise<T> => guarded(folder.path, work);
    const isNew = !existsSync(folder.path);
    await attempt(() => folder.create());
    const lock = await attempt(() => Lock.take(folder));
    try {
      const read = { audit: true, onProgress: options.onRead };
      const state = await attempt(() => (folder.hasStore ? readLocked(folder, read) : undefined));
      const image = change(state?.image);
      if (!image) return;
      if (!state) return void (await attempt(() => DataFile.create(folder, image, options.onWrite)));
      const file = await attempt(() => DataFile.open(folder, state));
      await attempt(() => file.commit((log) => log.rewrite(image, options.onWrite))).finally(() =>
        file.close(),
      );
    } finally {
      lock.release();
      if (isNew && !existsSync(folder.data)) rmdirSync(folder.path);
    }
  }
}
