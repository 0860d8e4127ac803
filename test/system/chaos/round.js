import fs from "node:fs";
import { join } from "node:path";
import { dice } from "../../support/dice.js";
import { isPromised } from "./errors.js";
import { Journal } from "./journal.js";
import { drawFaults, drawTask, LANES, NEWEST } from "./plan.js";
import { runProcess } from "./process.js";
import { startProxy } from "./proxy.js";
import { RELEASES } from "./workload.js";

/** A store lives for this many drawn processes, so that a start costs the same however long a run is. */
const TASKS = 48;

/** The life of one store: it is founded, used by processes that come and go, left to settle, and audited. */
export class Round {
  problems = [];
  /** Every process's task, faults and reports, for whoever has to explain a problem. */
  transcript = [];
  journal = new Journal();
  tasks = 0;
  restarts = 0;
  /** The contexts of the processes that may be writing. */
  writers = new Set();
  startedReleases = new Set();
  /** The newest version of the rules with which a process has opened the store. */
  openedRules = 0;

  /** `cluster` is the server of `path`, if that is a URL. `folder` takes the backups and exports. */
  constructor({ seed, path, cluster, folder, programs, count }) {
    Object.assign(this, { seed, path, cluster, folder, programs, count });
  }

  async run() {
    await this.runActor({ role: "founder", release: 0, hasRules: true });
    const restartAt = dice(this.seed)(TASKS);
    const runLane = async (lane) => {
      while (this.tasks < TASKS && this.problems.length === 0) {
        const number = this.tasks++;
        if (this.cluster && number === restartAt) this.restartServer();
        const roll = dice(this.seed * TASKS + number);
        const task = { ...drawTask(roll, lane, number / TASKS), name: `p${number}` };
        const isTool = task.role === "backup" || task.role === "export";
        await (isTool
          ? this.runCopy(task, drawFaults(roll, task))
          : this.runActor(task, drawFaults(roll, task)));
      }
    };
    await Promise.all(LANES[this.cluster ? "postgres" : "disk"].map(runLane));
    await this.runActor({ role: "settler", release: NEWEST, hasRules: true });
    await this.runActor({ role: "auditor", release: NEWEST });
  }

  restartServer() {
    this.cluster.stop();
    this.cluster.start();
    this.restarts++;
    this.count("server restarts");
  }

  /** Runs the workload's program. What it reads has to hold the first `moment` acknowledged commits. */
  async runActor(task, faults = {}, moment = this.journal.acknowledged.length) {
    const { rulesVersion } = RELEASES[task.release];
    const isWriter = task.role !== "reader" && task.role !== "auditor";
    const context = { isShared: Boolean(this.cluster && !task.path), startedReleases: this.startedReleases };
    if (isWriter) this.addWriter(context, task.release);
    // A shared store queues the firings of every rule that it has been told of. A folder knows no rules.
    const firingRules = Math.max(task.hasRules ? rulesVersion : 0, this.cluster ? this.openedRules : 0);

    const errors = [];
    const args = (path) => [
      this.programs.releases[task.release],
      JSON.stringify({ path, firingRules, ...task }),
    ];
    const outcome = await this.launch(task, args, faults, (report) => {
      if (report.event === "error") errors.push(report);
      else if (report.event === "opened" && task.hasRules)
        this.openedRules = Math.max(this.openedRules, rulesVersion);
      else this.record(task, report, moment);
    });
    this.writers.delete(context);

    context.wasDisconnected = outcome.wasDisconnected;
    for (const error of errors) {
      if (isPromised(error, task, context)) this.count(`errors: ${error.code}`);
      else this.fail(task, [`${error.during} failed with ${error.code}: ${error.message}`]);
    }
    if (outcome.hasFailed)
      this.fail(task, [`It ended with ${outcome.signal ?? outcome.status}: ${outcome.output}`]);
  }

  addWriter(context, release) {
    this.startedReleases.add(RELEASES[release]);
    this.writers.add(context);
    if (!this.cluster && this.writers.size > 1) for (const writer of this.writers) writer.hadRival = true;
  }

  record(task, { event, key, keys, problem, firings, times }, moment) {
    const { journal } = this;
    if (event === "problem") this.fail(task, [problem]);
    if (event === "sent") journal.sent.add(key);
    if (event === "acknowledged") journal.acknowledged.push(key);
    if (event === "refused") journal.refused.add(key);
    if (event === "acknowledged" || event === "refused") this.count(`commits ${event}`);
    if (event === "effect") this.fail(task, journal.checkEffect(key));
    if (event === "saw") this.fail(task, journal.checkRead(keys, moment));
    if (event === "saw" && task.role === "auditor") this.fail(task, journal.checkFinal(keys));
    if (event === "counted") this.count("firings checked", firings);
    if (event === "counted") this.count("times checked", times);
  }

  /** Copies the store to a folder, by a backup or through an export, and has a reader check the copy. */
  async runCopy(task, faults) {
    const moment = this.journal.acknowledged.length;
    const copy = join(this.folder, task.name);
    const dump = `${copy}.jsonl`;
    const isCopied =
      task.role === "backup"
        ? await this.runTool(task, copy, faults)
        : (await this.runTool(task, dump, faults)) &&
          (await this.runTool({ ...task, role: "import", path: copy }, dump));
    if (isCopied) {
      await this.runActor(
        { role: "reader", name: task.name, release: NEWEST, steps: 0, path: copy },
        {},
        moment,
      );
      this.count("copies checked");
    }
    if (this.problems.length === 0)
      for (const path of [copy, dump]) fs.rmSync(path, { recursive: true, force: true });
  }

  async runTool(task, operand, faults = {}) {
    const args = (path) => [this.programs.cli, "db", task.role, operand, "--path", path];
    const { status, output, hasFailed, wasDisconnected } = await this.launch(task, args, faults, () => {});
    const isExcused = wasDisconnected && status === 1 && /Cannot use postgres:/.test(output);
    if (hasFailed && !isExcused) this.fail(task, [output]);
    return status === 0;
  }

  /** `args` gives the process's arguments from the path by which it reaches its store. */
  async launch(task, args, faults, onReport) {
    const { restarts, transcript } = this;
    const name = task.name ?? task.role;
    let wasCut = false;
    const isRemote = this.cluster && !task.path;
    const proxy = isRemote && faults.cut && (await startProxy(this.path, faults.cut, () => (wasCut = true)));
    transcript.push({ name, time: Date.now(), task, faults });
    const outcome = await runProcess(args(proxy ? proxy.url : (task.path ?? this.path)), faults, (report) => {
      transcript.push({ name, time: Date.now(), ...report, keys: report.keys?.length });
      onReport(report);
    });
    transcript.push({ name, time: Date.now(), wasCut, ...outcome });
    if (proxy) proxy.close();

    this.count("starts");
    this.count(`starts: ${task.role}`);
    this.count("kills", Number(outcome.wasKilled));
    this.count("pauses", Number(outcome.wasPaused));
    if (isRemote) this.count("cut connections", Number(wasCut));
    if (outcome.hasHung) this.fail(task, ["It hung."]);
    const hasFailed = outcome.status !== 0 && !outcome.wasKilled && !outcome.hasHung;
    return { ...outcome, hasFailed, wasDisconnected: wasCut || this.restarts > restarts };
  }

  fail({ name, role }, problems) {
    for (const problem of problems) this.problems.push(`${role}${name ? ` ${name}` : ""}: ${problem}`);
  }
}
