import { createRequire } from "node:module";
import { join } from "node:path";
import { Readable } from "node:stream";
import { format } from "node:util";
import { vi } from "vitest";
import { type Project, root } from "./project.js";

// Node loads the built code itself, which spares each test file the transformation of the whole compiler.
const require = createRequire(import.meta.url);
const { runCommandLine } = require(join(root, "dist/transformer/cli/program.js"));

/** Runs a command in this process, and so not at the same time as another. `output` has both streams. */
export function rulewright(project: Project, ...args: string[]) {
  return rulewrightWithInput(project, "", ...args);
}

export async function rulewrightWithInput(project: Project, input: string | Uint8Array, ...args: string[]) {
  let output = "";
  const write = (text: unknown) => ((output += text), true);
  const log = (...parts: unknown[]) => void write(`${format(...parts)}\n`);
  const [folder, env, exitCode] = [process.cwd(), process.env, process.exitCode];
  const spies = [
    vi.spyOn(console, "log").mockImplementation(log),
    vi.spyOn(console, "error").mockImplementation(log),
    vi.spyOn(process.stdout, "write").mockImplementation(write),
    vi.spyOn(process.stderr, "write").mockImplementation(write),
    vi.spyOn(process, "stdin", "get").mockReturnValue(Readable.from([Buffer.from(input)]) as any),
    // TypeScript remembers the first working folder that it sees.
    vi.spyOn(require("typescript").sys, "getCurrentDirectory").mockReturnValue(project.folder),
  ];
  process.chdir(project.folder);
  [process.env, process.exitCode] = [{ ...project.env }, undefined];
  try {
    await runCommandLine(args);
    return { status: process.exitCode ?? 0, output };
  } finally {
    process.chdir(folder);
    [process.env, process.exitCode] = [env, exitCode];
    for (const spy of spies) spy.mockRestore();
  }
}
