import { RulewrightError } from "../../common/errors.js";
import { Attempt } from "./attempt.js";
import type { Replica } from "./replica.js";

/** A call of `db.commit` that has yet to be answered. */
export interface CommitRequest {
  readonly work: () => unknown;
  /** Work of the runtime's own has no caller who could try again, so it is never given up. */
  readonly isOwn?: boolean;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** An attempt at the function of a `db.commit`. */
export class CommitAttempt extends Attempt {
  private result: unknown;

  constructor(
    replica: Replica,
    readonly request: CommitRequest,
    private readonly conflicts = 0,
  ) {
    super(replica);
    const { settings, transactions } = replica.engine;
    this.run(() => {
      if (conflicts > settings.retryCount && !request.isOwn) throw conflictError(settings.retryCount);
      this.result = transactions.run(request.work);
    });
    this.takeEffects();
    this.updateQueue();
  }

  get mustWinRerun(): boolean {
    const [tries, { retryCount }] = [this.conflicts + 1, this.replica.engine.settings];
    return this.request.isOwn ? tries >= retryCount : tries === retryCount;
  }

  rerun(isConflict: boolean): Attempt {
    const { engine } = this.replica;
    const conflicts = this.conflicts + Number(isConflict);
    if (conflicts <= engine.settings.retryCount && !this.request.isOwn) this.replica.retriedCommits++;
    return new CommitAttempt(this.replica, this.request, conflicts);
  }

  reportOutcome(): void {
    if (this.failure) this.request.reject(this.failure.error);
    else this.request.resolve(this.result);
  }
}

function conflictError(retryCount: number): RulewrightError {
  const tries = retryCount === 0 ? "" : `, on each of ${retryCount + 1} tries`;
  return new RulewrightError(
    "transaction_update_conflict",
    `The function of db.commit read data that another process changed before it could commit${tries}. None of its writes took effect. Try again, or raise retryCount.`,
  );
}

/**
 * `db.commit` inside a function or rule that is running tentatively: a savepoint, answered with its attempt.
 * If that attempt is given up for another, the promise never settles, so nothing follows from it twice.
 */
export function nestedCommit<T>(replica: Replica, work: () => T): Promise<T> {
  const { transactions, tableSet } = replica.engine;
  const result = transactions.run(work);
  const attempt = replica.running!;
  let isUndone = false;
  tableSet.undoLog.onRollback(() => (isUndone ||= replica.running === attempt));
  return new Promise((resolve, reject) => {
    const undone = new RulewrightError(
      "transaction_rolled_back",
      "The transaction around this commit was rolled back.",
    );
    attempt.onCommitted.push(() => (isUndone ? reject(undone) : resolve(result)));
  });
}
