// The shell's own commands. Any other input is DDL.
import type { Snapshot } from "../../../../runtime/admin/index.js";
import { InputError } from "../../common/errors.js";
import { grid } from "./grid.js";
import * as listings from "./listings.js";

export interface ShellCommand {
  readonly names: readonly string[];
  /** As the help shows them. One in brackets may be left out. */
  readonly operands: readonly string[];
  readonly meaning: string;
  readonly show?: (snapshot: Snapshot, ...operands: string[]) => string;
}

function command(
  names: string,
  operands: string,
  meaning: string,
  show?: ShellCommand["show"],
): ShellCommand {
  return { names: names.split(" "), operands: operands.split(" ").filter(Boolean), meaning, show };
}

export const DESCRIBE_DATABASE = command(
  "\\dd",
  "[DATABASE]",
  "Describe a database: by default the one in use, or all",
  listings.describeDatabase,
);
export const QUIT = command("\\q \\quit exit quit", "", "Quit");

export const COMMANDS: readonly ShellCommand[] = [
  command("\\l \\lt", "[PATTERN]", "List the tables", listings.listTables),
  command("\\ld", "[PATTERN]", "List the databases", listings.listDatabases),
  command("\\lf", "[PATTERN]", "List the fields", listings.listFields),
  command("\\lr", "[PATTERN]", "List the relationships", listings.listRelationships),
  command("\\li \\di", "[PATTERN]", "List the indexes", listings.listIndexes),
  command("\\d \\dt", "[TABLE]", "Describe a table, or list them all", listings.describeTable),
  DESCRIBE_DATABASE,
  command("\\r", "TABLE [LIMIT]", "Show rows, as does: select * from TABLE [limit N]", listings.listRows),
  command("\\h \\? \\help help", "", "Show this help"),
  QUIT,
];

export function findCommand(name: string): ShellCommand | undefined {
  return COMMANDS.find(({ names }) => names.includes(name.toLowerCase()));
}

/** The command with this name. Throws if there is none, or if it does not take these operands. */
export function checkCall(name: string, given: readonly string[]): ShellCommand {
  const found = findCommand(name);
  if (!found) throw new InputError(`there is no command ${name}. \\h lists them.`);
  const required = found.operands.filter((operand) => !operand.startsWith("["));
  if (given.length < required.length || given.length > found.operands.length) {
    throw new InputError(`write ${[name, ...found.operands].join(" ")}.`);
  }
  return found;
}

export function help(): string {
  const rows = COMMANDS.map(({ names, operands, meaning }) => [
    [names.join(", "), ...operands].join(" "),
    meaning,
  ]);
  return (
    `${grid(["command", "meaning"], rows)}\n\nAnything else is DDL, which runs at its semicolon.\n` +
    "A pattern is part of a name, a whole name with * and ?, or a regular expression."
  );
}
