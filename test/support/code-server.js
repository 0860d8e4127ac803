import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const VERSION = "4.139.1";
const toolchains = fileURLToPath(new URL("../toolchains/", import.meta.url));

/** Installs VS Code as a server, once, and gives the command that starts it. It needs Node 24. */
export function codeServer() {
  const node = join(toolchains, "node_modules/node-24/bin/node");
  const home = join(toolchains, `node_modules/.cache/code-server-${VERSION}`);
  const command = [node, join(home, "package/out/node/entry.js")];
  if (fs.existsSync(join(home, "installed"))) return command;

  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
  );
  env.PATH = dirname(node) + delimiter + env.PATH;
  const run = (folder, program, ...args) =>
    execFileSync(program, args, { cwd: join(home, folder), env, stdio: "pipe" });
  fs.mkdirSync(home, { recursive: true });
  run(".", "npm", "pack", "--silent", `code-server@${VERSION}`);
  run(".", "tar", "xzf", `code-server-${VERSION}.tgz`);
  for (const folder of ["package", "package/lib/vscode", "package/lib/vscode/extensions"]) {
    run(folder, "npm", "install", "--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund");
  }
  fs.writeFileSync(join(home, "installed"), "");
  return command;
}
