// The files in commands/ declare arguments and help. Each imports its implementation only when it runs.
import { Command, CommanderError } from "commander";
import { version } from "../project/package.js";
import { addBuild } from "./commands/build.js";
import { addCheck } from "./commands/check.js";
import { addDb } from "./commands/db.js";
import { addGenerate } from "./commands/generate.js";
import { addGraph } from "./commands/graph.js";
import { addInit } from "./commands/init.js";
import { addLsp } from "./commands/lsp.js";
import { addRun } from "./commands/run.js";
import { UsageError } from "./common/errors.js";

const COMMANDS = [addInit, addRun, addBuild, addCheck, addGenerate, addGraph, addDb, addLsp];

/** Runs `rulewright` with these arguments. A failure sets `process.exitCode`, and success leaves it alone. */
export async function runCommandLine(args: readonly string[]): Promise<void> {
  const program = createProgram();
  let running = program;
  program.hook("preAction", (_, command) => {
    running = command;
    checkArguments(command, args);
  });
  try {
    // Commander's own help command reads one name only, so it would answer `help db load` with the help of `db`.
    const isHelp = args[0] === "help" && args.length > 1;
    await program.parseAsync(isHelp ? [...args.slice(1), "--help"] : args, { from: "user" });
  } catch (error) {
    process.exitCode = reportFailure(running, error);
  }
}

function createProgram(): Command {
  const program = new Command("rulewright")
    .description("Build, run and examine programs made of schemas, rulesets and TypeScript.")
    .enablePositionalOptions()
    .version(version, "-v, --version", "Print the version")
    .addHelpText(
      "after",
      "\nThe exit status is 0 for success, 1 for errors in the input and 2 for a wrong call.",
    );
  for (const add of COMMANDS) add(program);
  configure(program);
  return program;
}

function configure(command: Command): void {
  command
    .exitOverride()
    .helpOption("-h, --help", "Show this help")
    .showHelpAfterError(helpPointer(command))
    .configureOutput({ outputError: (text, write) => write(reword(command, text)) });
  if (command.commands.length === 0) {
    // `checkArguments` refuses them instead, as commander does not say which argument is too many.
    command.allowExcessArguments();
    return;
  }
  command.usage("COMMAND").helpCommand("help [COMMAND]", "Describe a command");
  command.configureHelp({ subcommandTerm: (each) => each.name() });
  command.enablePositionalOptions().passThroughOptions();
  command.commands.forEach(configure);
}

/** Starts commander's message as ours start. It calls a switch unknown if it is given a value, which misleads. */
function reword(command: Command, message: string): string {
  const flag = /unknown option '(--[^=']+)=/.exec(message)?.[1];
  const isSwitch = flag && command.options.some(({ long }) => long === flag);
  return `${fullName(command)}: ${isSwitch ? `${flag} takes no value.\n` : message.replace(/^error: /, "")}`;
}

function checkArguments(command: Command, args: readonly string[]): void {
  for (const option of command.options.filter(({ required }) => required)) {
    const values: string[] = [command.getOptionValue(option.attributeName()) ?? []].flat();
    // Commander reads `--out --check` as a folder named "--check". To mean that, write `--out=--check`.
    if (values.some((value) => value === "" || (value.startsWith("--") && args.includes(value)))) {
      throw new UsageError(`${option.long} needs a value.`);
    }
  }
  const declared = command.registeredArguments;
  if (command.args.length > declared.length && !declared.at(-1)?.variadic) {
    throw new UsageError(`unexpected argument "${command.args[declared.length]}".`);
  }
}

/** Gives the exit status. */
function reportFailure(command: Command, error: unknown): number {
  // Commander has printed its message already. It also throws after it has answered `--help` or `--version`.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  console.error(`${fullName(command)}: ${error instanceof Error ? error.message : String(error)}`);
  if (process.env.RULEWRIGHT_DEBUG) console.error(error);
  if (!(error instanceof UsageError)) return 1;
  console.error(helpPointer(command));
  return 2;
}

/** Such as `rulewright db load`. */
function fullName(command: Command): string {
  return command.parent ? `${fullName(command.parent)} ${command.name()}` : command.name();
}

function helpPointer(command: Command): string {
  return `See "${fullName(command)} --help".`;
}
