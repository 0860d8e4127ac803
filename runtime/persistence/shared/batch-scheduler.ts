import type { Attempt } from "./attempt.js";
import { commitBatch } from "./batch.js";
import { CommitAttempt, type CommitRequest } from "./commit-attempt.js";
import { FiringAttempt } from "./firing-attempt.js";
import type { CommitLog } from "./commit-log.js";
import type { Replica } from "./replica.js";

/**
 * A batch takes no more transactions once it has run this many milliseconds. Every process pays for each batch,
 * so they are longer while no caller waits.
 */
const [BATCH_BUDGET_MS, BACKGROUND_BUDGET_MS] = [10, 50];
/** Nor does it take more once its rows come to about this many bytes. */
const BATCH_BYTES = 500_000;

/** The commits that the application has asked for and the firings that this process owns, run in batches. */
export class BatchScheduler {
  private requests: CommitRequest[] = [];
  /** With sync dispatch: commits that are stored, and are answered once their cascade is. */
  private awaitingCascade: Attempt[] = [];
  private readonly isSync: boolean;

  constructor(
    private readonly replica: Replica,
    private readonly commitLog: CommitLog,
  ) {
    this.isSync = replica.engine.settings.dispatch === "sync";
  }

  get isDue(): boolean {
    if (this.replica.recompute) return true;
    return this.requests.length > 0 || this.awaitingCascade.length > 0 || this.hasReadyFiring;
  }

  /** Whether a firing waits for its turn behind one that some process is working on. */
  get awaitsOthers(): boolean {
    const { firingQueue } = this.replica;
    for (const firing of firingQueue.ownedBy(firingQueue.self)) {
      if (firing.state === "waiting" && firingQueue.firstInGroup(firing).owner !== null) return true;
    }
    return false;
  }

  get hasReadyFiring(): boolean {
    const { firingQueue } = this.replica;
    for (const firing of firingQueue.ownedBy(firingQueue.self)) if (firingQueue.isReady(firing)) return true;
    return false;
  }

  add(request: CommitRequest): void {
    this.requests.push(request);
  }

  async runBatch(): Promise<void> {
    const taken: CommitRequest[] = [];
    let attempts: readonly Attempt[];
    try {
      attempts = await commitBatch(this.replica, this.commitLog, (list) => this.fill(list, taken));
    } catch (error) {
      this.requests.unshift(...taken);
      throw error;
    }
    // With sync dispatch a request is taken only once the cascades before it have run.
    if (taken.length > 0) this.answerStored();
    for (const attempt of attempts) {
      for (const callback of attempt.onCommitted) callback();
      if (this.isSync && attempt instanceof CommitAttempt) this.awaitingCascade.push(attempt);
      else attempt.reportOutcome();
    }
    if (!this.hasReadyFiring) this.answerStored();
  }

  /** What was stored is answered, and the rest is refused. The runtime's own work waits, unless the failure is final. */
  fail(error: unknown, isFinal: boolean): void {
    this.answerStored();
    for (const request of this.requests.splice(0)) {
      if (request.isOwn && !isFinal) this.requests.push(request);
      else request.reject(error);
    }
  }

  private answerStored(): void {
    for (const attempt of this.awaitingCascade.splice(0)) attempt.reportOutcome();
  }

  private fill(attempts: Attempt[], taken: CommitRequest[]): void {
    const { replica, requests } = this;
    const { firingQueue } = replica;
    const end =
      performance.now() +
      (requests.length + this.awaitingCascade.length > 0 ? BATCH_BUDGET_MS : BACKGROUND_BUDGET_MS);
    let bytes = 0;
    const add = (attempt: Attempt): void => {
      attempts.push(attempt);
      bytes += attempt.bytes;
    };
    const hasRoom = (): boolean => attempts.length === 0 || (bytes < BATCH_BYTES && performance.now() < end);
    const firings = firingQueue.readyFirings();
    const runFirings = (): void => {
      for (let firing; hasRoom() && (firing = firings());) add(new FiringAttempt(replica, firing));
    };
    if (this.isSync) runFirings();
    while (taken.length < requests.length && hasRoom()) {
      taken.push(requests[taken.length]);
      add(new CommitAttempt(replica, taken.at(-1)!));
      if (this.isSync) runFirings();
    }
    requests.splice(0, taken.length);
    if (!this.isSync) runFirings();
  }
}
