import { spawn } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished, vi } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(root, "dist/transformer/cli/main.js");

export type Files = Record<string, string | Uint8Array | object>;

/** A path inside the packages of test/toolchains, which only test/system may use. */
export function toolchain(path: string): string {
  const full = join(root, "test/toolchains/node_modules", path);
  if (!fs.existsSync(full)) throw new Error(`${path} is not installed. Run "npm run toolchains".`);
  return full;
}

const folders: string[] = [];

export function removeProjects(): void {
  for (const folder of folders.splice(0)) fs.rmSync(folder, { recursive: true, force: true });
}

/** A temporary folder outside the checkout, which lasts until its test file ends, and the means to run programs in it. */
export class Project {
  readonly folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "rulewright ")));
  readonly env: NodeJS.ProcessEnv = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package|lifecycle|config_local)|VITEST|FORCE_COLOR)/.test(name),
    ),
  );

  constructor(files: Files = {}) {
    folders.push(this.folder);
    this.write(files);
  }

  /** A project whose `rulewright` is a link to this checkout, which is far quicker than installing it. */
  static linked(files: Files = {}): Project {
    return new Project(files).link("rulewright", root);
  }

  link(name: string, target: string): this {
    fs.mkdirSync(dirname(this.path(`node_modules/${name}`)), { recursive: true });
    fs.symlinkSync(target, this.path(`node_modules/${name}`), "junction");
    return this;
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  /** An object is written as JSON. */
  write(files: Files): void {
    for (const [name, content] of Object.entries(files)) {
      const raw = typeof content === "string" || content instanceof Uint8Array;
      fs.mkdirSync(dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), raw ? content : JSON.stringify(content, undefined, 2));
    }
  }

  edit(name: string, from: string, to: string): void {
    if (!this.read(name).includes(from)) throw new Error(`${name} does not hold ${from}`);
    this.write({ [name]: this.read(name).replace(from, to) });
  }

  read(name: string): string {
    return fs.readFileSync(this.path(name), "utf8");
  }

  has(name: string): boolean {
    return fs.existsSync(this.path(name));
  }

  remove(name: string): void {
    fs.rmSync(this.path(name), { recursive: true });
  }

  /** Runs a program to its end. `output` has both streams. */
  exec(command: string, ...args: string[]) {
    const child = spawn(command, args, {
      cwd: this.folder,
      env: this.env,
      stdio: ["ignore", "pipe", "pipe"],
    });
    let output = "";
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding("utf8").on("data", (text) => (output += text));
    return new Promise<{ status: number | null; output: string }>((resolve, reject) => {
      child.on("error", reject).on("close", (status) => resolve({ status, output }));
    });
  }

  node(...args: string[]) {
    return this.exec(process.execPath, ...args);
  }

  rulewright(...args: string[]) {
    return this.node(CLI, ...args);
  }

  /** Starts a Node program that lasts until the test ends. */
  start(...args: string[]) {
    return this.startWith(process.execPath, ...args);
  }

  startWith(command: string, ...args: string[]) {
    const child = spawn(command, args, { cwd: this.folder, env: this.env });
    onTestFinished(() => void child.kill(command === process.execPath ? "SIGKILL" : "SIGTERM"));
    let unread = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (unread += text));
    return {
      child,
      /** Waits for the program to print a match, and gives what it has printed since the last call. */
      next: (pattern: RegExp) =>
        eventually(() => {
          if (!pattern.test(unread)) throw new Error(`No ${pattern} in:\n${unread}`);
          return ([, unread] = [unread, ""])[0];
        }),
    };
  }
}

export function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  return vi.waitFor(check, { timeout: 60_000, interval: 100 });
}
