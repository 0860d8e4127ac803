import { endianness } from "node:os";
import type { RootDatabase } from "lmdb";
import { RulewrightError } from "../../common/errors.js";
import { loadDriver } from "../load-driver.js";
import { PAGE_SIZE } from "./pages.js";

export type Environment = RootDatabase<Buffer, Buffer>;

export async function openEnvironment(file: string, mode: number, readOnly = false): Promise<Environment> {
  // pages.ts knows LMDB's layout on these only.
  if (!process.arch.includes("64") || endianness() !== "LE") {
    const message = `Storing on disk needs a 64-bit little-endian system, and this one is ${process.arch}.`;
    throw new RulewrightError("store_failed", message);
  }
  const { open } = await loadDriver<typeof import("lmdb")>("lmdb");
  const options = {
    path: file,
    noSubdir: true,
    readOnly,
    permissionsMode: mode,
    pageSize: PAGE_SIZE,
    // Otherwise a commit returns before it is on the disk.
    overlappingSync: false,
    encoding: "binary",
    keyEncoding: "binary",
  } as const;
  return open<Buffer, Buffer>(options);
}
