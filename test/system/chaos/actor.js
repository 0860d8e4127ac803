// The main program of each process. It plays one role, and reports what happens to the process that started it.

import { writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { dice } from "../../support/dice.js";
import {
  checkSettled,
  checkState,
  commit,
  commitKeys,
  countFirings,
  rulesetsFor,
  setUp,
} from "./workload.js";

const MAX_PROBLEMS = 10;
/** How long the firings of killed processes may take to be taken over. */
const SETTLE_TIMEOUT_MS = 20_000;

/** Written at once, so that a kill loses no report. */
const report = (event, details) => writeSync(3, `${JSON.stringify({ event, ...details })}\n`);
const reportError = (during, { code, message }) => report("error", { during, code, message });

function reportProblems(problems) {
  for (const problem of [...problems].slice(0, MAX_PROBLEMS)) report("problem", { problem });
}

function reportState(app) {
  reportProblems(checkState(app));
  report("saw", { keys: commitKeys(app) });
}

const ROLES = {
  founder: (db, app) => db.commit(() => setUp(app)),

  async writer(db, app, { name, seed, callers, steps, firingRules }) {
    const roll = dice(seed);
    let count = 0;
    const call = async () => {
      while (count < steps) {
        const key = `${name}.${count++}`;
        report("sent", { key });
        try {
          await db.commit(commit(app, key, firingRules, roll));
          report("acknowledged", { key });
        } catch (error) {
          if (!["transaction_update_conflict", "check_failed"].includes(error.code)) throw error;
          report("refused", { key });
        }
      }
    };
    const results = await Promise.allSettled(Array.from({ length: callers }, call));
    for (const { reason } of results) if (reason) reportError("commit", reason);
    reportProblems(checkState(app));
  },

  worker: (db, app, { steps }) => sleep(10 * steps),

  async reader(db, app, { steps }) {
    reportState(app);
    for (let count = 1; count <= steps; count++) {
      await db.refresh();
      if (count % 16 === 0) reportProblems(checkState(app));
      await sleep(1);
    }
    if (steps > 0) reportState(app);
  },

  /** Runs what the others left undone. The auditor then says whether that was all. */
  async settler(db, app) {
    for (const end = Date.now() + SETTLE_TIMEOUT_MS; Date.now() < end; await sleep(100)) {
      await db.idle();
      if (checkSettled(app).next().done) return;
    }
  },

  auditor(db, app) {
    reportState(app);
    reportProblems(checkSettled(app));
    report("counted", countFirings(app));
  },
};

/** `app` has the row classes and the schema of one release, and that release's entry in `RELEASES`. */
export async function main(open, app, rulesets) {
  const task = JSON.parse(process.argv[2]);
  const { role, path, dispatch, hasRules } = task;
  const readOnly = role === "reader" || role === "auditor";
  globalThis.effect = (key) => report("effect", { key });
  const log = (line) => report("log", { line: String(line) });
  let during = "open";
  try {
    report("opening");
    const db = await open({
      schema: app.default,
      rulesets: rulesetsFor(rulesets, { hasRules, readOnly }),
      path,
      dispatch,
      migrate: app.migrate,
      readOnly,
      logger: { warn: log, error: log },
      onError: (error) => reportError("rule", error),
    });
    report("opened");
    during = "work";
    try {
      await ROLES[role](db, app, task);
    } catch (error) {
      reportError(during, error);
    }
    during = "close";
    await db.close();
  } catch (error) {
    reportError(during, error);
  }
  // The process has to end by itself from here, or it counts as hung.
  report("done");
}
