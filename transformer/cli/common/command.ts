import { parseArguments, type Arguments, type Options, type Signature } from "./arguments.js";
import { UsageError } from "./errors.js";
import { commandHelp, groupHelp } from "./help.js";

export { InputError, UsageError } from "./errors.js";

/** The default export of each file in `commands/`. */
export interface Command {
  /** One line for the list of commands. */
  readonly summary: string;
  /** Gives the exit status. `name` is the whole call so far, such as `rulewright db load`. */
  execute(name: string, words: readonly string[]): Promise<number>;
}

interface Definition<O extends Options> extends Signature<O> {
  /** Gives the exit status, or throws an error whose message the user should read. */
  run(args: Arguments<O>): number | Promise<number>;
}

/** Makes a command that checks its arguments and answers `--help`. */
export function defineCommand<const O extends Options = Record<never, never>>(
  definition: Definition<O>,
): Command {
  return {
    summary: definition.summary,
    execute: (name, words) =>
      reportingFailure(name, () => {
        const args = parseArguments(definition, words);
        return args === "help" ? print(commandHelp(name, definition)) : definition.run(args);
      }),
  };
}

export interface Group {
  readonly summary: string;
  readonly details?: string;
  /** A function loads its command only when that one is wanted. */
  readonly commands: Readonly<Record<string, Command | (() => Promise<Command>)>>;
}

/** Makes a command whose first argument chooses one of several others. */
export function defineGroup(group: Group): Command {
  const names = Object.keys(group.commands);
  const load = async (name: string): Promise<Command> => {
    if (!names.includes(name)) throw new UsageError(`unknown command "${name}". Use ${names.join(", ")}.`);
    const command = group.commands[name];
    return typeof command === "function" ? command() : command;
  };
  const help = async (name: string): Promise<string> => {
    const rows = await Promise.all(names.map(async (each) => [each, (await load(each)).summary] as const));
    return groupHelp(name, group, rows);
  };

  async function choose(name: string, [first, ...rest]: readonly string[]): Promise<number> {
    if (first === undefined) {
      console.error(await help(name));
      return 2;
    }
    if (first === "help" && rest.length > 0) return choose(name, [...rest, "--help"]);
    if (["help", "--help", "-h"].includes(first)) return print(await help(name));
    if (first.startsWith("-")) throw new UsageError(`unknown option ${first}.`);
    return (await load(first)).execute(`${name} ${first}`, rest);
  }

  return {
    summary: group.summary,
    execute: (name, words) => reportingFailure(name, () => choose(name, words)),
  };
}

function print(text: string): number {
  console.log(text);
  return 0;
}

async function reportingFailure(name: string, work: () => number | Promise<number>): Promise<number> {
  try {
    return await work();
  } catch (error) {
    console.error(`${name}: ${error instanceof Error ? error.message : String(error)}`);
    if (process.env.RULEWRIGHT_DEBUG) console.error(error);
    if (!(error instanceof UsageError)) return 1;
    console.error(`See "${name} --help".`);
    return 2;
  }
}
