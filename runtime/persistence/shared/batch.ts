import type { Attempt } from "./attempt.js";
import { KeySet } from "./key-set.js";
import { type CommitLog, leaseFor, type LogEntry } from "./commit-log.js";
import { RecomputeAttempt } from "./recompute-attempt.js";
import type { Replica } from "./replica.js";

/** Reruns that take less than this many milliseconds are made under the lock, where they cannot conflict. */
const LOCKED_RERUN_LIMIT_MS = 20;

/**
 * Runs some transactions tentatively, has the commit log take them as one entry, and only then makes them in memory.
 * When others have committed first, the attempts that read nothing stale are kept and the rest run again.
 * @param fill makes the attempts, and adds each to the list
 * @returns the attempts that were committed, for the caller to report
 */
export async function commitBatch(
  replica: Replica,
  commitLog: CommitLog,
  fill: (attempts: Attempt[]) => void,
): Promise<readonly Attempt[]> {
  let attempts: Attempt[] = [];
  let recomputing: Attempt | undefined;
  const runRound = (work: () => void): Promise<LogEntry | undefined> =>
    replica.outsideTransaction(() =>
      replica.runTentatively(() => {
        recomputing = replica.recompute && new RecomputeAttempt(replica, replica.recompute);
        work();
      }),
    );
  let roundStart = performance.now();
  let entry = await runRound(() => fill(attempts));
  if (attempts.length === 0 && !recomputing) return attempts;
  let longestRoundMs = performance.now() - roundStart;
  try {
    while (!(await commitLog.append(entry))) {
      const written = new KeySet();
      const { headers } = replica.registry;
      roundStart = performance.now();
      await commitLog.lock(leaseFor(longestRoundMs), (updates) =>
        replica.outsideTransaction(() => replica.applyRemote(updates, written)),
      );
      if (!recomputing && isRerunSlow(attempts, written)) await commitLog.unlock();
      // If the known rulesets have changed, the same writes may call for other firings.
      // Nor can an attempt be kept that was built on derived fields which are now computed again.
      const keepsNone = headers !== replica.registry.headers || !!(recomputing ?? replica.recompute);
      entry = await runRound(() => (attempts = replayOrRerun(attempts, written, keepsNone)));
      longestRoundMs = Math.max(longestRoundMs, performance.now() - roundStart);
    }
  } finally {
    await commitLog.unlock();
  }
  await replica.outsideTransaction(() => {
    recomputing?.commit();
    if (recomputing) replica.recompute = undefined;
    for (const attempt of attempts) attempt.commit();
    replica.finalize();
  });
  recomputing?.reportOutcome();
  return attempts;
}

/** A slow rerun gives the lock up, unless it has lost so often that it must not lose again. */
function isRerunSlow(attempts: readonly Attempt[], written: KeySet): boolean {
  const stale = attempts.filter(({ reads }) => reads.overlaps(written));
  return (
    stale.reduce((sum, { duration }) => sum + duration, 0) > LOCKED_RERUN_LIMIT_MS &&
    !stale.some((each) => each.mustWinRerun)
  );
}

/** @param written what has changed under the attempts. A rerun adds its old and new writes, for those after it */
function replayOrRerun(attempts: readonly Attempt[], written: KeySet, keepsNone: boolean): Attempt[] {
  return attempts.flatMap((attempt) => {
    const isStale = attempt.reads.overlaps(written);
    if (!isStale && !keepsNone && attempt.isReplayable) {
      attempt.replay();
      return attempt;
    }
    // A later attempt that found a row gone has noted no read of it.
    keepsNone ||= attempt.redo.hasRemovals;
    written.addAll(attempt.redo.keys);
    const rerun = attempt.rerun(isStale);
    if (rerun) written.addAll(rerun.redo.keys);
    return rerun ?? [];
  });
}
