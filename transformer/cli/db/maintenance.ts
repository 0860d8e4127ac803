import * as admin from "../../../runtime/admin/index.js";
import { UsageError } from "../common/errors.js";
import { counted } from "../../../runtime/util/text.js";
import { progress } from "./progress.js";
import { type StoreOptions, pathOf, storeOf, withSuggestions } from "./store.js";

const { summary } = admin;

export async function verify(options: StoreOptions): Promise<void> {
  const { label, snapshot } = await admin.verify(pathOf(options), progress);
  console.log(`${label} is sound: ${summary(snapshot)}, ${counted(snapshot.firings.length, "firing")} owed.`);
}

export async function backup(target: string, options: StoreOptions): Promise<void> {
  printWritten(await admin.backup(pathOf(options), target, progress));
}

export async function compact(target: string, options: StoreOptions): Promise<void> {
  const report = await admin.compact(onDisk(pathOf(options)), onDisk(target), progress);
  printWritten(report);
  console.log(
    `It takes ${counted(report.after, "byte")}, and the original ${counted(report.before, "byte")}.`,
  );
}

export async function rebuild(target: string, options: StoreOptions): Promise<void> {
  const report = await admin.rebuild(onDisk(pathOf(options)), target, progress);
  printWritten(report);
  console.log(report.losses.join("\n") || "Nothing was lost.");
}

export async function truncate(tables: readonly string[], options: StoreOptions): Promise<void> {
  const removed = await withSuggestions(() =>
    admin.truncate(storeOf(options), tables, options.force ?? false),
  );
  console.log(`Removed ${counted(removed, "row")}.`);
}

function printWritten({ label, snapshot }: admin.StoreReport): void {
  console.log(`Wrote ${summary(snapshot)} to ${label}.`);
}

function onDisk(path: string): string {
  if (admin.isUrl(path))
    throw new UsageError("this is for stores on disk. PostgreSQL looks after its own files.");
  return path;
}
