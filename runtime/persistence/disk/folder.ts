import { chmodSync, closeSync, existsSync, fsyncSync, mkdirSync, openSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { RulewrightError } from "../../common/errors.js";
import { assertIntact } from "./errors.js";

export type Access = "owner" | "group";

/** The files of one store. */
export class Folder {
  /** Absolute, since the process may change its directory. */
  readonly path: string;
  readonly data: string;
  /** LMDB's table of readers. It holds nothing that lasts. */
  readonly readers: string;

  constructor(
    path: string,
    private readonly access: Access = "owner",
  ) {
    this.path = resolve(path);
    this.data = join(this.path, "data.mdb");
    this.readers = `${this.data}-lock`;
  }

  /** Only a missing file is no store. One that may not be read is an error. */
  get hasStore(): boolean {
    if (statSync(this.path, { throwIfNoEntry: false })?.isDirectory() === false) {
      throw new RulewrightError("invalid_option", `${this.path} is a file. A store needs a folder.`);
    }
    // A writer that creates the store makes the data file first, so look for the two in the other order.
    const hasReaders = existsSync(this.readers);
    if (statSync(this.data, { throwIfNoEntry: false })) return true;
    assertIntact(!hasReaders, "data.mdb is missing");
    return false;
  }

  /** For new files: that of the data file, if there is one. */
  get mode(): number {
    const existing = statSync(this.data, { throwIfNoEntry: false });
    return existing ? existing.mode & 0o666 : this.access === "group" ? 0o660 : 0o600;
  }

  /** A folder that is there keeps its permissions. */
  create(): void {
    if (existsSync(this.path)) return;
    mkdirSync(dirname(this.path), { recursive: true });
    mkdirSync(this.path, { recursive: true, mode: 0o700 });
    // The umask usually takes the group's right to write. Set-group-ID gives each member's files the group.
    if (this.access === "group") chmodSync(this.path, 0o2770);
    syncFolder(dirname(this.path));
  }
}

/** Makes a folder's list of files durable, where the system has a way to. */
export function syncFolder(path: string): void {
  let descriptor: number | undefined;
  try {
    fsyncSync((descriptor = openSync(path, "r")));
  } catch (error) {
    if (!/^E(ACCES|INVAL|ISDIR|NOTSUP|PERM)$/.test((error as NodeJS.ErrnoException).code!)) throw error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
