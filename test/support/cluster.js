import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

const VERSIONS = "/usr/lib/postgresql";
const PASSWORD = "s3cret/pass";

export const hasPostgres = () => fs.existsSync(VERSIONS);

/** A private PostgreSQL on loopback, from Debian's package. Its superuser is `app`. */
export function startCluster() {
  return startServer((run, folder) => {
    fs.writeFileSync(join(folder, "password"), PASSWORD);
    run("initdb", ..."-D data -U app -E UTF8 --locale=C -A md5 --pwfile=password --no-sync".split(" "));
  });
}

/** @param createData fills the folder `data` */
async function startServer(createData) {
  if (!hasPostgres()) throw new Error('PostgreSQL is not installed. Run "apt-get install postgresql".');
  const bin = join(VERSIONS, fs.readdirSync(VERSIONS).sort((a, b) => b - a)[0], "bin");
  const folder = fs.mkdtempSync(join(tmpdir(), "rulewright-pg-"));
  // The server refuses to run as root.
  const idOf = (flag) => Number(execFileSync("id", [flag, "postgres"]));
  const user = process.getuid() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : {};
  if (user.uid) fs.chownSync(folder, user.uid, user.gid);
  const runIn = (program, args) => execFileSync(program, args, { ...user, cwd: folder, stdio: "ignore" });
  const run = (program, ...args) => runIn(join(bin, program), args);
  createData(run, folder);

  const port = await freePort();
  const options = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c max_connections=150`;
  const start = () => run("pg_ctl", "start", "-w", "-D", "data", "-l", "log", "-o", options);
  const stop = () => run("pg_ctl", "stop", "-w", "-D", "data", "-m", "immediate");
  start();

  let databases = 0;
  const urlOf = (name) => `postgres://app:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}/${name}`;
  const psql = (url, args, input) =>
    execFileSync(join(bin, "psql"), ["-XAtq", url, ...args], {
      encoding: "utf8",
      stdio: "pipe",
      input,
    }).trim();
  const sql = (url, text) => psql(url, ["-c", text]);
  return {
    port,
    sql,
    start,
    /** As a crash does. */
    stop,
    /** @param dump SQL to fill it with, as `pg_dump` writes it */
    newDatabase(dump = "") {
      sql(urlOf("postgres"), `create database d${++databases}`);
      if (dump) psql(urlOf(`d${databases}`), ["-v", "ON_ERROR_STOP=1"], dump);
      return urlOf(`d${databases}`);
    },
    /** Restarts the server with a certificate that nobody has signed. */
    enableTls({ isRequired = false } = {}) {
      const files = "-keyout data/server.key -out data/server.crt";
      runIn("openssl", `req -x509 -newkey rsa:2048 -nodes -subj /CN=test ${files}`.split(" "));
      fs.writeFileSync(
        join(folder, "data/pg_hba.conf"),
        `${isRequired ? "hostssl" : "host"} all all 127.0.0.1/32 md5\n`,
      );
      fs.appendFileSync(join(folder, "data/postgresql.conf"), "ssl = on\n");
      stop();
      start();
    },
    /** A hot standby that streams from this server. */
    startStandby: () =>
      startServer((runThere) =>
        runThere("pg_basebackup", "-d", urlOf("postgres"), ..."-D data -R -c fast --no-sync".split(" ")),
      ),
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
