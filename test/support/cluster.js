import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

const VERSIONS = "/usr/lib/postgresql";

export const hasPostgres = () => fs.existsSync(VERSIONS);

/** A private PostgreSQL on loopback, from Debian's package. */
export async function startCluster() {
  if (!hasPostgres()) throw new Error('PostgreSQL is not installed. Run "apt-get install postgresql".');
  const bin = join(VERSIONS, fs.readdirSync(VERSIONS).sort((a, b) => b - a)[0], "bin");
  const folder = fs.mkdtempSync(join(tmpdir(), "rulewright-pg-"));
  const data = join(folder, "data");
  // The server refuses to run as root.
  const idOf = (flag) => Number(execFileSync("id", [flag, "postgres"]));
  const user = process.getuid() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : {};
  if (user.uid) fs.chownSync(folder, user.uid, user.gid);
  const run = (program, ...args) =>
    execFileSync(join(bin, program), args, { ...user, cwd: folder, stdio: "ignore" });

  const port = await freePort();
  const password = "s3cret/pass";
  fs.writeFileSync(join(folder, "password"), password);
  run(
    "initdb",
    "-D",
    data,
    "-U",
    "app",
    "-E",
    "UTF8",
    "--locale=C",
    "-A",
    "md5",
    "--pwfile=password",
    "--no-sync",
  );
  const options = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c max_connections=150`;
  const start = () => run("pg_ctl", "start", "-w", "-D", data, "-l", "log", "-o", options);
  const stop = () => run("pg_ctl", "stop", "-w", "-D", data, "-m", "immediate");
  start();

  let databases = 0;
  const urlOf = (name) => `postgres://app:${encodeURIComponent(password)}@127.0.0.1:${port}/${name}`;
  const sql = (url, text) =>
    execFileSync(join(bin, "psql"), ["-XAtq", url, "-c", text], { encoding: "utf8", stdio: "pipe" }).trim();
  return {
    port,
    sql,
    start,
    /** As a crash does. */
    stop,
    newDatabase() {
      sql(urlOf("postgres"), `create database d${++databases}`);
      return urlOf(`d${databases}`);
    },
    remove() {
      stop();
      fs.rmSync(folder, { recursive: true });
    },
  };
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}
