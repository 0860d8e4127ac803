import type { Image } from "../snapshot/snapshot.js";
import type { ImageStore, ImageStoreOptions } from "../snapshot/snapshot-store.js";
import { toImage, toSnapshot } from "../shared/full-state.js";
import { Connection } from "./connection.js";
import { rewrite } from "./rewrite.js";
import { hasStore, readSnapshot } from "./tables.js";

/** A store in PostgreSQL, for tools and migrations. */
export class PostgresStore implements ImageStore {
  readonly label: string;

  constructor(
    private readonly url: string,
    private readonly options: ImageStoreOptions = {},
  ) {
    this.label = new Connection(url).label;
  }

  read(): Promise<Image | undefined> {
    return this.connected((connection) =>
      connection.once(async (query) =>
        (await hasStore(query, this.label)) ? toImage((await readSnapshot(query)).snapshot) : undefined,
      ),
    );
  }

  /** Unless the new image lists rulesets, commits go on queueing firings for those that were subscribed. */
  update(change: (image: Image | undefined) => Image | undefined): Promise<void> {
    return this.connected((connection) =>
      rewrite(
        connection,
        (stored) => {
          const before = stored && toImage(stored);
          const image = change(before);
          return image && toSnapshot({ ...image, rulesets: image.rulesets ?? before?.rulesets });
        },
        this.options.onWrite,
      ),
    );
  }

  private async connected<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    const connection = new Connection(this.url);
    try {
      return await work(connection);
    } finally {
      await connection.close();
    }
  }
}
