import { readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { defineCommand } from "../../common/command.js";
import { linesOf, readInput } from "../input.js";
import { Session } from "./session.js";
import { PATH, storeOf, withSuggestions } from "../store.js";

const HISTORY = join(homedir(), ".rulewright_history");

export const shell = defineCommand({
  summary: "Look at a store and run DDL on it, at a prompt or from a pipe",
  details: "\\h lists its commands. From a pipe it stops at the first error.",
  options: { ...PATH, force: { help: "Let DDL drop or replace even what has rows" } },
  async run({ options }) {
    const session = new Session(storeOf(options), options.force, !process.stdin.isTTY);
    await (process.stdin.isTTY ? readTerminal(session) : readPipe(session));
    return 0;
  },
});

async function readPipe(session: Session): Promise<void> {
  for (const line of linesOf(await readInput("-", undefined))) {
    await withSuggestions(() => session.enter(line));
    if (session.hasQuit) return;
  }
  await session.finishStatement();
}

async function readTerminal(session: Session): Promise<void> {
  await session.readStore();
  const terminal = createInterface({
    input: process.stdin,
    output: process.stdout,
    history: ignoringFailure(() => readFileSync(HISTORY, "utf8").split("\n").filter(Boolean)),
    historySize: 500,
    completer: (line: string) => session.complete(line),
  });
  let isOpen = true;
  const prompt = (): void => {
    terminal.setPrompt(`${session.database || "rulewright"}${session.pending ? "-" : "="}> `);
    if (isOpen) terminal.prompt();
  };
  terminal.on("close", () => (isOpen = false));
  terminal.on("history", (lines) =>
    ignoringFailure(() => writeFileSync(HISTORY, lines.join("\n"), { mode: 0o600 })),
  );
  terminal.on("SIGINT", () => {
    session.pending = "";
    terminal.write(null, { ctrl: true, name: "e" });
    terminal.write(null, { ctrl: true, name: "u" });
    prompt();
  });
  console.log("\\h lists the commands, and \\q quits.");
  prompt();
  for await (const line of terminal) {
    await withSuggestions(() => session.enter(line)).catch((error: Error) =>
      console.error(`error: ${error.message}`),
    );
    if (session.hasQuit) break;
    prompt();
  }
  terminal.close();
}

/** The shell works without a history file. */
function ignoringFailure<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
