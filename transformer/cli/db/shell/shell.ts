import { readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { linesOf, readInput } from "../input.js";
import { Session } from "./session.js";
import { type StoreOptions, storeOf, withSuggestions } from "../store.js";

const HISTORY = join(homedir(), ".rulewright_history");

export async function runShell(options: StoreOptions): Promise<void> {
  const session = new Session(storeOf(options), options.force ?? false, !process.stdin.isTTY);
  await (process.stdin.isTTY ? readTerminal(session) : readPipe(session));
}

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
