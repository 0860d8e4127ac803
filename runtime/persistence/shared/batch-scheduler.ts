import type { Attempt } from "./attempt.js";
import { commitBatch } from "./batch.js";
import { CommitAttempt, type Request } from "./commit-attempt.js";
import { FiringAttempt } from "./firing-attempt.js";
import type { Ledger } from "./ledger.js";
import type { Replica } from "./replica.js";

/**
 * A batch takes no more transactions once it has run this many milliseconds. Every process pays for each batch,
 * so they are longer while no caller waits.
 */
const [BUDGET, UNHURRIED_BUDGET] = [10, 50];

/** The commits that the application has asked for and the firings that this process owns, run in batches. */
export class Work {
  private requests: Request[] = [];
  /** With sync dispatch: commits that are stored, and are answered once their cascade is. */
  private held: Attempt[] = [];
  private readonly isSync: boolean;

  constructor(
    private readonly replica: Replica,
    private readonly ledger: Ledger,
  ) {
    this.isSync = replica.engine.settings.dispatch === "sync";
  }

  get isDue(): boolean {
    return this.requests.length > 0 || this.held.length > 0 || this.hasReadyFiring;
  }

  /** Whether a firing waits for its turn behind one that some process is working on. */
  get awaitsOthers(): boolean {
    const { backlog } = this.replica;
    for (const firing of backlog.ownedBy(backlog.self)) {
      if (firing.state === "waiting" && backlog.turnOf(firing).owner !== null) return true;
    }
    return false;
  }

  get hasReadyFiring(): boolean {
    const { backlog } = this.replica;
    for (const firing of backlog.ownedBy(backlog.self)) if (backlog.isReady(firing)) return true;
    return false;
  }

  add(request: Request): void {
    this.requests.push(request);
  }

  async runBatch(): Promise<void> {
    const taken: Request[] = [];
    let attempts: readonly Attempt[];
    try {
      attempts = await commitBatch(this.replica, this.ledger, (list) => this.fill(list, taken));
    } catch (error) {
      for (const request of taken) request.reject(error);
      throw error;
    }
    // With sync dispatch a request is taken only once the cascades before it have run.
    if (taken.length > 0) this.answerHeld();
    for (const attempt of attempts) {
      for (const settle of attempt.afterwards) settle();
      if (this.isSync && attempt instanceof CommitAttempt) this.held.push(attempt);
      else attempt.conclude();
    }
    if (!this.hasReadyFiring) this.answerHeld();
  }

  /** What was stored is answered, and what has not been tried is refused. */
  fail(error: unknown): void {
    this.answerHeld();
    for (const request of this.requests.splice(0)) request.reject(error);
  }

  private answerHeld(): void {
    for (const attempt of this.held.splice(0)) attempt.conclude();
  }

  private fill(attempts: Attempt[], taken: Request[]): void {
    const { replica, requests } = this;
    const { backlog } = replica;
    const end = performance.now() + (requests.length + this.held.length > 0 ? BUDGET : UNHURRIED_BUDGET);
    const hasTime = (): boolean => attempts.length === 0 || performance.now() < end;
    const firings = backlog.readyFirings();
    const runFirings = (): void => {
      for (let firing; hasTime() && (firing = firings());) attempts.push(new FiringAttempt(replica, firing));
    };
    if (this.isSync) runFirings();
    while (taken.length < requests.length && hasTime()) {
      taken.push(requests[taken.length]);
      attempts.push(new CommitAttempt(replica, taken.at(-1)!));
      if (this.isSync) runFirings();
    }
    requests.splice(0, taken.length);
    if (!this.isSync) runFirings();
  }
}
