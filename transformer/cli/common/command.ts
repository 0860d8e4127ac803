import type { Command } from "commander";

/**
 * @param summary one line for the list of commands
 * @param details follows the summary in the command's own help
 */
export function addCommand(parent: Command, name: string, summary: string, details = ""): Command {
  return parent.command(name).summary(summary).description(`${summary}.\n\n${details}`.trimEnd());
}
