import type { Attempt } from "./attempt.js";
import { Keys } from "./keys.js";
import type { Ledger } from "./ledger.js";
import type { Replica } from "./replica.js";

/** Reruns that take less than this many milliseconds are made under the lock, where they cannot conflict. */
const QUICK = 20;

/**
 * Rehearses some transactions, has the ledger take them as one entry, and only then makes them in memory.
 * When others have committed first, the attempts that read nothing stale are kept and the rest run again.
 * @param fill makes the attempts, and adds each to the list
 * @returns the attempts that were committed, for the caller to conclude
 */
export async function commitBatch(
  replica: Replica,
  ledger: Ledger,
  fill: (attempts: Attempt[]) => void,
): Promise<readonly Attempt[]> {
  let attempts: Attempt[] = [];
  let entry = await replica.whenFree(() => replica.rehearse(() => fill(attempts)));
  if (attempts.length === 0) return attempts;
  try {
    while (!(await ledger.append(entry))) {
      const written = new Keys();
      const { headers } = replica.rulebook;
      await ledger.lock();
      await ledger.catchUp((news) => replica.whenFree(() => replica.follow(news, written)));
      if (wouldHoldOthersUp(attempts, written)) await ledger.unlock();
      // Other rulesets mean other firings, whatever was read.
      const keepsNone = headers !== replica.rulebook.headers;
      entry = await replica.whenFree(() =>
        replica.rehearse(() => (attempts = redo(attempts, written, keepsNone))),
      );
    }
  } finally {
    await ledger.unlock();
  }
  await replica.whenFree(() => {
    for (const attempt of attempts) attempt.commit();
    replica.settle();
  });
  return attempts;
}

/** A slow rerun gives the lock up, unless it is the last try: that one must not lose again. */
function wouldHoldOthersUp(attempts: readonly Attempt[], written: Keys): boolean {
  const stale = attempts.filter(({ reads }) => reads.overlaps(written));
  return (
    stale.reduce((sum, { duration }) => sum + duration, 0) > QUICK && !stale.some((each) => each.isNearLimit)
  );
}

/** @param written what has changed under the attempts. A rerun adds its old and new writes, for those after it */
function redo(attempts: readonly Attempt[], written: Keys, keepsNone: boolean): Attempt[] {
  return attempts.flatMap((attempt) => {
    const isStale = attempt.reads.overlaps(written);
    if (!isStale && !keepsNone && attempt.isReplayable) {
      attempt.replay();
      return attempt;
    }
    // A later attempt that found a row gone has noted no read of it.
    keepsNone ||= attempt.redo.hasRemovals;
    written.addAll(attempt.redo.keys);
    const rerun = attempt.again(isStale);
    if (rerun) written.addAll(rerun.redo.keys);
    return rerun ?? [];
  });
}
