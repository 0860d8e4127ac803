import { nextTurn } from "../../common/yield.js";
import { commitBatch } from "./batch.js";
import { versionNames } from "./compatibility.js";
import { CoordinationAttempt } from "./coordination-attempt.js";
import type { SharedFiring } from "./firing.js";
import type { CommitLog } from "./commit-log.js";
import type { Replica } from "./replica.js";

/** A process claims about this many milliseconds of work at a time, so that others get their share. */
const [CLAIM_BUDGET_MS, DEFAULT_RULE_COST_MS, CLAIM_COUNT_LIMIT] = [50, 10, 1000];
/** How long a serial group waits for the effects of a process that has only lost its connection. */
const RECONNECT_GRACE_MS = 2000;

/** What a process does for the shared database beside commits and rules: it moves firings to who can run them. */
export class FiringCoordinator {
  /** Whether the subscriptions have changed since the other processes were told. */
  mustRegister = true;
  /** Rulesets to retire, unless another process has them. */
  readonly unsubscribed = new Set<string>();
  /** Whether a firing that this process could run may have no owner. */
  mayClaim = false;
  /** How many firings of serial groups have effects under way here. */
  performing = 0;
  private readonly performed: SharedFiring[] = [];
  /** The rulesets that the other processes were last told of. */
  private registered: readonly string[] = [];
  private absentSince = new Map<string, number>();

  constructor(
    private readonly replica: Replica,
    private readonly commitLog: CommitLog,
    private readonly wake: () => void,
  ) {
    replica.onFiringChanged = (firing) => this.onFiringChanged(firing);
  }

  get hasUpdates(): boolean {
    return this.mustRegister || this.performed.length > 0;
  }

  async storeUpdates(): Promise<void> {
    if (this.mustRegister) await this.register();
    const { length } = this.performed;
    if (length === 0) return;
    await this.change(
      () => this.performed.slice(0, length).filter(({ state }) => state === "performing"),
      "absent",
    );
    this.performed.splice(0, length);
    this.performing -= length;
  }

  /** Takes over some firings that have no owner, oldest first. */
  async claim(): Promise<void> {
    const { firingQueue, registry } = this.replica;
    let kept: SharedFiring[] = [];
    await this.commit(() => {
      const claimed: SharedFiring[] = [];
      let cost = 0;
      const discarded: SharedFiring[] = [];
      kept = [];
      this.mayClaim = false;
      for (const firing of firingQueue.ownedBy(null)) {
        if (!registry.finder.covers(firing.ruleset)) continue;
        if ((this.mayClaim = cost >= CLAIM_BUDGET_MS || claimed.length >= CLAIM_COUNT_LIMIT)) break;
        const counters = registry.ruleFor(firing)?.counters;
        if (counters)
          cost += counters.timed > 0 ? counters.runTime.sum / counters.timed : DEFAULT_RULE_COST_MS;
        if (counters) claimed.push(firing);
        else if (registry.isStranded(firing))
          (registry.finder.isDiscarded(firing.describe()) ? discarded : kept).push(firing);
      }
      return () => {
        for (const firing of claimed) firingQueue.change(firing, "waiting", firingQueue.self);
        for (const firing of discarded) firingQueue.change(firing, "absent");
      };
    });
    registry.finder.report(kept.map((firing) => firing.describe()));
  }

  /** Frees the firings of processes that have gone. */
  async releaseOrphans(): Promise<void> {
    const { firingQueue, registry } = this.replica;
    // Another process can retire a ruleset just as this one subscribes it, and those with a newer version can go.
    const unused = await this.findAbsent(registry.newerVersions());
    this.mustRegister ||= registry.revised([], unused) !== undefined;
    this.mayClaim ||= registry.local.size > 0 && firingQueue.ownedBy(null).size > 0;
    const others = firingQueue
      .owners()
      .filter((owner) => owner !== null && owner !== firingQueue.self) as string[];
    const gone = await this.findAbsent(others);
    const now = performance.now();
    this.absentSince = new Map(gone.map((owner) => [owner, this.absentSince.get(owner) ?? now]));
    const left = (state: SharedFiring["state"], owners: readonly string[]): SharedFiring[] =>
      owners.flatMap((owner) => [...firingQueue.ownedBy(owner)].filter((firing) => firing.state === state));
    await this.change(() => left("waiting", gone), "waiting");
    await this.change(
      () =>
        left(
          "performing",
          gone.filter((owner) => now - this.absentSince.get(owner)! >= RECONNECT_GRACE_MS),
        ),
      "absent",
    );
  }

  /** Tells the other processes which rules this one has, so that their commits queue firings for them. */
  private async register(): Promise<void> {
    const { replica, commitLog, unsubscribed } = this;
    const { firingQueue, registry } = replica;
    this.mustRegister = false;
    for (const name of this.registered) unsubscribed.add(name);
    this.registered = [...registry.local.keys()];
    for (const name of registry.local.keys()) unsubscribed.delete(name);
    try {
      const leaving = [...unsubscribed];
      await commitLog.setPresence([
        firingQueue.self,
        ...versionNames(replica.engine),
        ...registry.presence(),
      ]);
      const retired = await this.findAbsent([...leaving, ...registry.formerRulesets()]);
      const unused = await this.findAbsent(registry.newerVersions());
      const isDropped = ({ ruleset }: SharedFiring): boolean =>
        retired.includes(ruleset) && leaving.includes(ruleset);
      await this.commit(() => {
        const headers = registry.revised(retired, unused);
        const dropped = firingQueue
          .owners()
          .flatMap((owner) => [...firingQueue.ownedBy(owner)].filter(isDropped));
        const unrunnable = [...firingQueue.ownedBy(firingQueue.self)].filter(
          (f) => f.state === "waiting" && !f.subscription?.isActive,
        );
        return () => {
          if (headers) replica.setHeaders(headers);
          for (const firing of unrunnable) firingQueue.change(firing, "waiting", null);
          for (const firing of dropped) firingQueue.change(firing, "absent");
        };
      });
      for (const name of leaving) unsubscribed.delete(name);
    } catch (error) {
      this.mustRegister = true;
      throw error;
    }
    this.mayClaim = true;
  }

  private onFiringChanged(firing: SharedFiring): void {
    const { firingQueue, registry, engine } = this.replica;
    const { state, owner } = firing;
    if (state === "waiting" && owner === null && registry.finder.covers(firing.ruleset)) this.mayClaim = true;
    if (state === "waiting" && owner === firingQueue.self && !firing.subscription?.isActive)
      this.mustRegister = true;
    if (state !== "performing" || owner !== firingQueue.self) return;
    this.performing++;
    // Its effects are scheduled when its attempt reports its outcome, which is still to come.
    void nextTurn()
      .then(() => engine.effects.finishedIn(firingQueue.groupOf(firing)!))
      .then(() => {
        this.performed.push(firing);
        this.wake();
      });
  }

  private async findAbsent(names: readonly string[]): Promise<string[]> {
    return names.length > 0 ? this.commitLog.findAbsent(names) : [];
  }

  /** Puts some firings in a state, without an owner. */
  private async change(find: () => readonly SharedFiring[], state: SharedFiring["state"]): Promise<void> {
    if (find().length === 0) return;
    await this.commit(() => {
      const firings = find();
      return () => firings.forEach((firing) => this.replica.firingQueue.change(firing, state, null));
    });
  }

  private async commit(plan: () => () => void): Promise<void> {
    await commitBatch(this.replica, this.commitLog, (attempts) =>
      attempts.push(new CoordinationAttempt(this.replica, plan)),
    );
  }
}
