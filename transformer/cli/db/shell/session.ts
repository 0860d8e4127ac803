import { renderDiagnostics } from "../../../../ruleset-lang/diagnostics/render.js";
import { readOrEmpty, type Snapshot, type SnapshotStore } from "../../../../runtime/admin/index.js";
import { InputError } from "../../common/errors.js";
import { applyScript } from "../ddl.js";
import { schemaOf } from "../stored-schema.js";
import { grid } from "./grid.js";
import * as listings from "./listings.js";

type Show = (snapshot: Snapshot, first: string, second?: string) => string;

const COMMANDS = new Map<string, [operands: string, meaning: string, show?: Show]>([
  ["\\l", ["[PATTERN]", "List the tables", listings.listTables]],
  ["\\lt", ["[PATTERN]", "List the tables", listings.listTables]],
  ["\\ld", ["[PATTERN]", "List the databases", listings.listDatabases]],
  ["\\lf", ["[PATTERN]", "List the fields", listings.listFields]],
  ["\\lr", ["[PATTERN]", "List the relationships", listings.listRelationships]],
  ["\\d", ["TABLE", "Describe a table", listings.describeTable]],
  ["\\dd", ["DATABASE", "Describe a database", listings.describeDatabase]],
  ["\\r", ["TABLE [LIMIT]", "Show rows, as does: select * from TABLE [limit N]", listings.listRows]],
  ["\\h", ["", "Show this help"]],
  ["\\q", ["", "Quit"]],
]);
const KEYWORDS =
  "create drop use database table relationship index unique hash range references optional identity using where " +
  "select from bool string float double int8 int16 int32 int64 uint8 uint16 uint32 uint64";
const SELECT = /^select\s+\*\s+from\s+([^\s;]+)(?:\s+limit\s+(\d+))?\s*;?$/i;
/** A semicolon at the end of a line, with nothing after it but a comment. */
const STATEMENT_END = /^(?:(?!--|\/\/).)*;\s*(?:(?:--|\/\/).*)?$/;

/** What the shell does with each line. It holds the store's lock only while it runs DDL. */
export class Session {
  hasQuit = false;
  /** The database in use. */
  database = "";
  /** DDL that waits for its semicolon. */
  pending = "";
  private lines = 0;
  /** The names to complete, as of the last look at the store. */
  private names: string[] = [];

  constructor(
    private readonly store: SnapshotStore,
    private readonly force: boolean,
    /** A script may leave a semicolon out before a command. At a prompt, that could be a change of mind. */
    private readonly isScript: boolean,
  ) {}

  async enter(line: string): Promise<void> {
    const [, table, limit = ""] = SELECT.exec(line.trim()) ?? [];
    const command = table ? `\\r ${table} ${limit}` : line.trim();
    this.lines++;
    if (command.startsWith("\\")) {
      if (this.isScript) await this.finishStatement(1);
      await this.command(command.replace(/;$/, "").trim().split(/\s+/));
    } else if (this.pending === "" && /^select\b/i.test(command)) {
      throw new InputError("the only query is: select * from TABLE [limit N], on one line.");
    } else if (this.pending !== "" || command !== "") {
      this.pending += `${line}\n`;
      if (STATEMENT_END.test(line) && !/\/\*(?![^]*\*\/)/.test(this.pending)) await this.finishStatement();
    }
  }

  /** @param linesSince how many lines have been read since the statement's last */
  async finishStatement(linesSince = 0): Promise<void> {
    if (this.pending === "") return;
    // Blank lines stand for those that came before, so that a mistake is reported at its line in the input.
    const text = "\n".repeat(this.lines - linesSince - this.pending.split("\n").length + 1) + this.pending;
    this.pending = "";
    const outcome = await applyScript(this.store, { file: "input", text }, this.force, this.database);
    const pretty = process.stderr.isTTY;
    process.stderr.write(renderDiagnostics(outcome.diagnostics, { readText: () => text, pretty }));
    if (!outcome.snapshot) throw new InputError("the statement changed nothing.");
    this.database = outcome.database;
    this.rememberNames(outcome.snapshot);
  }

  complete(line: string): [string[], string] {
    const word = /\\?[\p{L}\p{N}_.]*$/u.exec(line)![0];
    const words = line.trimStart().startsWith("\\") ? [...COMMANDS.keys()] : KEYWORDS.split(" ");
    return [[...new Set([...words, ...this.names])].filter((known) => known.startsWith(word)), word];
  }

  async readStore(): Promise<Snapshot> {
    return this.rememberNames(await readOrEmpty(this.store));
  }

  private async command([name, ...operands]: string[]): Promise<void> {
    const [wanted, , show] = COMMANDS.get(name) ?? [];
    if (wanted === undefined) throw new InputError(`there is no command ${name}. \\h lists them.`);
    const slots = wanted.split(" ").filter(Boolean);
    if (
      operands.length > slots.length ||
      operands.length < slots.filter((slot) => !slot.startsWith("[")).length
    ) {
      throw new InputError(`write ${`${name} ${wanted}`.trim()}.`);
    }
    if (name === "\\q") this.hasQuit = true;
    else console.log(show ? show(await this.readStore(), operands[0], operands[1]) : help());
  }

  private rememberNames(snapshot: Snapshot): Snapshot {
    const { databases, tables } = schemaOf(snapshot);
    this.names = [
      ...databases,
      ...tables.flatMap(({ name, fields }) => [name, ...fields.map((field) => field.name)]),
    ];
    return snapshot;
  }
}

function help(): string {
  const rows = [...COMMANDS].map(([name, [operands, meaning]]) => [`${name} ${operands}`, meaning]);
  return `${grid(["command", "meaning"], rows)}\n\nAnything else is DDL, which runs at its semicolon. A pattern is part of a name, or a whole one with * and ?.`;
}
