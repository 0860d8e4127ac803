import { createWriteStream, existsSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { pipeline } from "node:stream/promises";
import { defineCommand, InputError } from "../common/command.js";
import { checkFormat, FORMAT } from "./format.js";
import { progress } from "./progress.js";
import { PATH, storeOf, withSuggestions } from "./store.js";
import { findTable, readExisting, writeCsv, writeDump } from "../../../runtime/admin/index.js";

const CHUNK = 1 << 16;

export const exportCommand = defineCommand({
  summary: "Write the whole database as JSON Lines, or one table as CSV",
  details: "Without FILE it writes to the standard output. It works while the application runs.",
  operands: "[FILE]",
  options: { ...PATH, ...FORMAT, table: { short: "t", value: "TABLE", help: "The table to write as CSV" } },
  async run({ options, operands: [file] }) {
    const { table } = options;
    checkFormat(file, options);

    const snapshot = await readExisting(storeOf(options));
    const shown = progress("Exporting");
    const lines =
      table === undefined
        ? writeDump(snapshot, shown)
        : writeCsv(snapshot, await withSuggestions(() => findTable(snapshot.schema, table)), shown);
    if (file === undefined || file === "-") await pipeline(inChunks(lines), process.stdout, { end: false });
    else await writeTo(file, inChunks(lines));
    return 0;
  },
});

async function writeTo(file: string, chunks: Iterable<string>): Promise<void> {
  const found = statSync(file, { throwIfNoEntry: false });
  if (found?.isDirectory()) throw new InputError(`${file} is a folder. Name a file to write.`);
  // A pipe or a device has to stay what it is.
  if (found && !found.isFile()) return pipeline(chunks, createWriteStream(file));
  const target = found ? realpathSync(file) : file;
  if (!existsSync(dirname(target))) throw new InputError(`there is no folder ${dirname(target)}.`);
  if (/\.mdb(?:-lock)?$/.test(target)) throw new InputError(`${file} is the file of a store. Name another.`);
  await writeWhole(target, chunks);
}

/** The file gets its name once it is complete. It is private, as the store is. */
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
