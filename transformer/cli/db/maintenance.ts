import * as admin from "../../../runtime/admin/index.js";
import { defineCommand, UsageError } from "../common/command.js";
import { progress } from "./progress.js";
import { PATH, pathOf } from "./store.js";

const { counted, summary } = admin;

export const verify = defineCommand({
  summary: "Check every checksum, link and unique index of a store",
  options: PATH,
  async run({ options }) {
    const { label, snapshot } = await admin.verify(pathOf(options), progress);
    console.log(
      `${label} is sound: ${summary(snapshot)}, ${counted(snapshot.firings.length, "firing")} owed.`,
    );
    return 0;
  },
});

export const backup = defineCommand({
  summary: "Copy one committed state to a new store, while the application runs",
  details: "NEW is a folder or a postgres:// URL that has no store yet.",
  operands: "NEW",
  options: PATH,
  async run({ options, operands: [target] }) {
    printWritten(await admin.backup(pathOf(options), target, progress));
    return 0;
  },
});

export const compact = defineCommand({
  summary: "Write the rows to a new store that has no unused space",
  details: "The original is not altered. Stop the application first if the new folder is to take its place.",
  operands: "NEW",
  options: PATH,
  async run({ options, operands: [target] }) {
    const report = await admin.compact(onDisk(pathOf(options)), onDisk(target), progress);
    printWritten(report);
    console.log(
      `It takes ${counted(report.after, "byte")}, and the original ${counted(report.before, "byte")}.`,
    );
    return 0;
  },
});

export const rebuild = defineCommand({
  summary: "Write what is left of a damaged store to a new one",
  details: "The original is not altered. The command says what it could not save.",
  operands: "NEW",
  options: PATH,
  async run({ options, operands: [target] }) {
    const report = await admin.rebuild(onDisk(pathOf(options)), target, progress);
    printWritten(report);
    console.log(report.losses.join("\n") || "Nothing was lost.");
    return 0;
  },
});

function printWritten({ label, snapshot }: admin.StoreReport): void {
  console.log(`Wrote ${summary(snapshot)} to ${label}.`);
}

function onDisk(path: string): string {
  if (admin.isUrl(path))
    throw new UsageError("this is for stores on disk. PostgreSQL looks after its own files.");
  return path;
}
