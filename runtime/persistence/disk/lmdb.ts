import { endianness } from "node:os";
import type { RootDatabase } from "lmdb";
import { RulewrightError } from "../../common/errors.js";
import { loadDriver } from "../load-driver.js";
import { PAGE_SIZE } from "./pages.js";

export type Environment = RootDatabase<Buffer, Buffer>;

/** Gives a function that opens the file for writing, so that it can be opened again in the middle of a commit. */
export async function environmentOpener(file: string, mode: number): Promise<() => Environment> {
  // pages.ts knows LMDB's layout on these only.
  if (!process.arch.includes("64") || endianness() !== "LE") {
    const message = `Storing on disk needs a 64-bit little-endian system, and this one is ${process.arch}.`;
    throw new RulewrightError("store_failed", message);
  }
  const { open } = await loadDriver<typeof import("lmdb")>("lmdb");
  const options = {
    path: file,
    noSubdir: true,
    permissionsMode: mode,
    pageSize: PAGE_SIZE,
    // Otherwise a commit returns before it is on the disk.
    overlappingSync: false,
    encoding: "binary",
    keyEncoding: "binary",
  } as const;
  return () => open<Buffer, Buffer>(options);
}
