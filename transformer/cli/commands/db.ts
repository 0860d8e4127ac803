import { type Command, InvalidArgumentError, Option } from "commander";
import { addCommand } from "../common/command.js";

export function addDb(program: Command): void {
  const db = addCommand(
    program,
    "db",
    "Examine and change a stored database",
    "Each command takes the store as --path: the folder or postgres:// URL that a program gives to open. " +
      "Without it they use the variable RULEWRIGHT_PATH. What they write fires no rules.",
  );
  addDdlCommands(db);
  addTransferCommands(db);
  addMaintenanceCommands(db);
}

function addStoreCommand(db: Command, name: string, summary: string, details?: string): Command {
  return addCommand(db, name, summary, details).option(
    "-p, --path <STORE>",
    "The store's folder or postgres:// URL (default: $RULEWRIGHT_PATH)",
  );
}

function addDdlCommands(db: Command): void {
  addStoreCommand(
    db,
    "load",
    "Run a .ddl file on a store, all or nothing",
    'It creates the store if there is none. "table t (...)" replaces a table, as "create table" does not.',
  )
    .argument("<FILE>")
    .option("--force", "Drop or replace even what has rows")
    .addOption(
      new Option("--access <WHO>", "Who may use the files of a new store. The default is owner").choices([
        "owner",
        "group",
      ]),
    )
    .action(async (file: string, options) => {
      process.exitCode = await (await import("../db/load.js")).load(file, options);
    });

  addStoreCommand(
    db,
    "shell",
    "Look at a store and run DDL on it, at a prompt or from a pipe",
    "\\h lists its commands. From a pipe it stops at the first error.",
  )
    .option("--force", "Let DDL drop or replace even what has rows")
    .action(async (options) => (await import("../db/shell/shell.js")).runShell(options));
}

function addTransferCommands(db: Command): void {
  const format = (): Option =>
    new Option("-f, --format <FORMAT>", "The default is csv with --table, and else jsonl").choices([
      "jsonl",
      "csv",
    ]);

  addStoreCommand(
    db,
    "export",
    "Write the whole database as JSON Lines, or one table as CSV",
    "Without FILE it writes to the standard output. It works while the application runs.",
  )
    .argument("[FILE]")
    .addOption(format())
    .option("-t, --table <TABLE>", "The table to write as CSV")
    .action(async (file: string | undefined, options) =>
      (await import("../db/export.js")).exportFile(file, options),
    );

  addStoreCommand(
    db,
    "import",
    "Restore an export in JSON Lines, or add the rows of a CSV file to a table",
    "An import is all or nothing. With - as FILE it reads the standard input.",
  )
    .argument("<FILE>")
    .addOption(format())
    .option("-t, --table <TABLE>", "The table that CSV rows are added to")
    .option("--force", "Let JSON Lines replace a store that has rows")
    .option("--encoding <NAME>", "Such as windows-1252. UTF-8 and UTF-16 are recognised")
    .option("--separator <CHAR>", "Between CSV columns. Comma, semicolon, tab and | are recognised")
    .option("--decimal-comma", "The file writes numbers as 1.234,5")
    .addOption(new Option("--decimal-point", "The file writes numbers as 1,234.5").conflicts("decimalComma"))
    .addOption(
      new Option("--date-order <ORDER>", "Of day, month and year in a date such as 1/2/2026").choices([
        "dmy",
        "mdy",
        "ymd",
      ]),
    )
    .option("--first-year <YEAR>", "The earliest year that one of two digits stands for", checkYear)
    .option("--time-zone <NAME>", "Of times that name none, such as Europe/Berlin. The default is UTC")
    .option(
      "--ignore-column <COLUMN>",
      "Leave out the column with this name or number. May be repeated",
      (column, earlier: string[] = []) => [...earlier, column],
    )
    .addOption(
      new Option("--extra-rows <ACTION>", "For rows that look like a header, a title or a total").choices([
        "skip",
        "keep",
      ]),
    )
    .addOption(
      new Option("--quoted-empty <MEANING>", 'What "" is in an optional string').choices(["null", "text"]),
    )
    .action(async (file: string, options) => (await import("../db/import.js")).importFile(file, options));
}

function checkYear(text: string): string {
  if (/^[1-8]\d{3}$/.test(text)) return text;
  throw new InvalidArgumentError("Give a year of four digits, such as 1950.");
}

function addMaintenanceCommands(db: Command): void {
  const maintenance = (): Promise<typeof import("../db/maintenance.js")> => import("../db/maintenance.js");

  addStoreCommand(db, "verify", "Check every checksum, link and unique index of a store").action(
    async (options) => (await maintenance()).verify(options),
  );

  addStoreCommand(
    db,
    "backup",
    "Copy one committed state to a new store, while the application runs",
    "NEW is a folder or a postgres:// URL that has no store yet.",
  )
    .argument("<NEW>")
    .action(async (target: string, options) => (await maintenance()).backup(target, options));

  addStoreCommand(
    db,
    "compact",
    "Write the rows to a new store that has no unused space",
    "The original is not altered. Stop the application first if the new folder is to take its place.",
  )
    .argument("<NEW>")
    .action(async (target: string, options) => (await maintenance()).compact(target, options));

  addStoreCommand(
    db,
    "rebuild",
    "Write what is left of a damaged store to a new one",
    "The original is not altered. The command says what it could not save.",
  )
    .argument("<NEW>")
    .action(async (target: string, options) => (await maintenance()).rebuild(target, options));

  addStoreCommand(
    db,
    "truncate",
    "Remove all rows of some tables, or of all",
    "The schema stays. Rows that were linked to them are unlinked, and row ids are not used again.",
  )
    .argument("[TABLE...]")
    .option("--force", "Needed if there are rows to remove")
    .action(async (tables: string[], options) => (await maintenance()).truncate(tables, options));
}
