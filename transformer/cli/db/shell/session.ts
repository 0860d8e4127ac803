import { renderDiagnostics } from "../../../../ruleset-lang/diagnostics/render.js";
import { readOrEmpty, type Snapshot, type SnapshotStore } from "../../../../runtime/admin/index.js";
import { TYPES } from "../../../../runtime/field-types/index.js";
import { InputError } from "../../common/errors.js";
import { applyScript } from "../ddl.js";
import { schemaOf } from "../stored-schema.js";
import { checkCall, COMMANDS, DESCRIBE_DATABASE, findCommand, help, QUIT } from "./commands.js";

const KEYWORDS =
  "create drop use database table relationship index unique hash range references optional identity using where " +
  `required default select from ${Object.keys(TYPES).join(" ")}`;
const SELECT = /^select\s+\*\s+from\s+([^\s;]+)(?:\s+limit\s+(\d+))?$/i;
const COMMENT_OR_STRING = /(?:--|\/\/).*|\/\*[^]*?\*\/|(\/\*[^]*)|('[^'\n]*'|"[^"\n]*")/g;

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
    /** In a script, a command also ends a statement. At a prompt it does not, as the user may have abandoned it. */
    private readonly isScript: boolean,
  ) {}

  async enter(line: string): Promise<void> {
    this.lines++;
    const words = this.commandIn(line);
    if (words) {
      if (this.isScript) await this.finishStatement(1);
      await this.runCommand(words);
    } else if (this.pending === "" && /^\s*select\b/i.test(line)) {
      throw new InputError("the only query is: select * from TABLE [limit N], on one line.");
    } else {
      // A script without semicolons is one long statement, which must not be scanned again at each line.
      const mayEnd = this.pending === "" || /;|\*\//.test(line);
      this.pending += `${line}\n`;
      if (!mayEnd) return;
      const code = codeOf(this.pending).trim();
      if (code.endsWith(";")) await this.finishStatement();
      else if (code === "") this.pending = "";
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
    const words = line.trimStart().startsWith("\\")
      ? COMMANDS.flatMap(({ names }) => names)
      : KEYWORDS.split(" ");
    return [[...new Set([...words, ...this.names])].filter((known) => known.startsWith(word)), word];
  }

  async readStore(): Promise<Snapshot> {
    return this.rememberNames(await readOrEmpty(this.store));
  }

  /** The name and operands of the command that a line holds, or `undefined` if the line is DDL. */
  private commandIn(line: string): string[] | undefined {
    const isEscaped = line.trimStart().startsWith("\\");
    const code = (isEscaped ? line : codeOf(line)).trim().replace(/\s*;$/, "");
    const [, table, limit] = SELECT.exec(code) ?? [];
    if (!isEscaped && !table && !findCommand(code)) return undefined;

    const before = codeOf(this.pending);
    const inComment = before.endsWith("/*");
    // At a prompt, `\q` has to work in any state.
    if (isEscaped) return inComment && this.isScript ? undefined : code.split(/\s+/);
    // Within brackets, a word such as `exit` is the name of a field.
    if (inComment || before.split("(").length > before.split(")").length) return undefined;
    return table ? ["\\r", table, ...(limit ? [limit] : [])] : [code];
  }

  private async runCommand([name, ...operands]: string[]): Promise<void> {
    const command = checkCall(name, operands);
    if (command === DESCRIBE_DATABASE && this.database) operands[0] ??= this.database;
    if (command === QUIT) this.hasQuit = true;
    else console.log(command.show ? command.show(await this.readStore(), ...operands) : help());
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

/** DDL without its comments and the contents of its strings. An unclosed comment leaves its opening sign. */
function codeOf(ddl: string): string {
  return ddl.replace(COMMENT_OR_STRING, (_, unclosed, string) => (unclosed ? "/*" : string ? "''" : " "));
}
