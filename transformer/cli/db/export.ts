import { once } from "node:events";
import { createWriteStream, existsSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { pipeline } from "node:stream/promises";
import { InputError } from "../common/errors.js";
import { checkFormat, type FormatOptions } from "./format.js";
import { progress } from "./progress.js";
import { type StoreOptions, storeOf, withSuggestions } from "./store.js";
import { findTable, readExisting, writeCsv, writeDump } from "../../../runtime/admin/index.js";

const CHUNK = 1 << 16;

export async function exportFile(
  file: string | undefined,
  options: StoreOptions & FormatOptions,
): Promise<void> {
  const { table } = options;
  checkFormat(file, options);

  const snapshot = await readExisting(storeOf(options));
  const shown = progress("Exporting");
  const lines =
    table === undefined
      ? writeDump(snapshot, shown)
      : writeCsv(snapshot, await withSuggestions(() => findTable(snapshot.schema, table)), shown);
  if (file === undefined || file === "-") await print(inChunks(lines));
  else await writeTo(file, inChunks(lines));
}

async function print(chunks: Iterable<string>): Promise<void> {
  for (const chunk of chunks) if (!process.stdout.write(chunk)) await once(process.stdout, "drain");
}

async function writeTo(file: string, chunks: Iterable<string>): Promise<void> {
  const found = statSync(file, { throwIfNoEntry: false });
  if (found?.isDirectory()) throw new InputError(`${file} is a folder. Name a file to write.`);
  // Renaming a finished file over a pipe or a device would replace it, so those are written directly.
  if (found && !found.isFile()) return pipeline(chunks, createWriteStream(file));
  const target = found ? realpathSync(file) : file;
  if (!existsSync(dirname(target))) throw new InputError(`there is no folder ${dirname(target)}.`);
  if (/\.mdb(?:-lock)?$/.test(target)) throw new InputError(`${file} is the file of a store. Name another.`);
  await writeWhole(target, chunks);
}

/** Writes under a temporary name, so that a failure leaves no half of a file. Only its owner may read it. */
async function writeWhole(file: string, chunks: Iterable<string>): Promise<void> {
  const draft = `${file}.${process.pid}.part`;
  try {
    await pipeline(chunks, createWriteStream(draft, { mode: 0o600, flush: true }));
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}

function* inChunks(lines: Iterable<string>): Generator<string> {
  let chunk = "";
  for (const line of lines) {
    chunk += line;
    if (chunk.length < CHUNK) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}
