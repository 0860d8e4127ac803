import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

/** A process has hung if it neither ends nor reports progress for this long. */
const HANG_TIMEOUT_MS = 60_000;

/** Runs a Node program to its end, with the `kill` and `pause` of `faults`, and passes on what it reports. */
export async function runProcess(args, { kill, pause }, onReport) {
  // Detached, so that Ctrl-C in the terminal is not taken for a crash of each process. The environment is
  // empty, since settings such as NODE_EXTRA_CA_CERTS can double the cost of a start.
  const child = spawn(process.execPath, args, {
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    detached: true,
    env: {},
  });
  const outcome = { output: "", hasHung: false, wasPaused: false };
  const timers = [];
  const later = (delay, action) => timers.push(setTimeout(action, delay));

  const watchdog = setTimeout(() => (outcome.hasHung = child.kill("SIGKILL")), HANG_TIMEOUT_MS);
  timers.push(watchdog);

  let reports = 0;
  const injectFaults = () => {
    if (kill && kill.report === reports) later(kill.delay, () => child.kill(kill.signal));
    if (!pause || pause.report !== reports) return;
    later(pause.delay, () => {
      outcome.wasPaused = child.kill("SIGSTOP");
      later(pause.duration, () => child.kill("SIGCONT"));
    });
  };
  injectFaults();
  createInterface(child.stdio[3]).on("line", (line) => {
    // A kill can cut a long report short.
    if (!line.endsWith("}")) return;
    const report = JSON.parse(line);
    if (report.event !== "log") watchdog.refresh();
    onReport(report);
    reports++;
    injectFaults();
  });
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (outcome.output += text));

  const [status, signal] = await once(child, "close");
  timers.forEach(clearTimeout);
  const wasKilled = !outcome.hasHung && Boolean(kill) && signal === kill.signal;
  return { ...outcome, status, signal, wasKilled };
}
