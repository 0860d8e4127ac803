import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { startCluster } from "../../support/cluster.js";
import { buildPrograms } from "./build.js";
import { Round } from "./round.js";

const CHECKOUT = fileURLToPath(new URL("../../..", import.meta.url));
const MAX_PROBLEMS = 20;

/**
 * Runs rounds on new stores of one kind, "disk" or "postgres", with rising seeds, until `isEnough(counts)` or
 * until one has problems. That round's transcript and folders are kept. `root` is the built package to test.
 */
export async function runChaos({ store, seed, isEnough, root = CHECKOUT }) {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "rulewright-chaos-")));
  const counts = { rounds: 0, starts: 0, kills: 0 };
  const count = (name, amount = 1) => (counts[name] = (counts[name] ?? 0) + amount);
  let cluster;
  let problems = [];
  try {
    const programs = await buildPrograms(root, folder);
    cluster = store === "postgres" ? await startCluster() : undefined;
    const path = cluster?.newDatabase() ?? join(folder, "data");
    for (; problems.length === 0 && !isEnough(counts); seed++) {
      if (cluster) cluster.sql(path, "drop schema if exists rulewright, rulewright_store cascade");
      else fs.rmSync(path, { recursive: true, force: true });
      const round = new Round({ seed, path, cluster, folder, programs, count });
      await round.run();
      count("rounds");
      if (round.problems.length > 0) problems = describeFailure(round, join(folder, "transcript.jsonl"));
    }
    return { counts, problems };
  } finally {
    cluster?.remove();
    if (problems.length === 0) fs.rmSync(folder, { recursive: true });
  }
}

function describeFailure({ seed, problems, transcript }, file) {
  fs.writeFileSync(file, transcript.map((line) => `${JSON.stringify(line)}\n`).join(""));
  const heading = `The round with seed ${seed} failed. Problems: ${problems.length}. Transcript: ${file}`;
  return [heading, ...problems.slice(0, MAX_PROBLEMS)];
}
